package hopcheck.game;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/**
 * A number that is not negative, with a double's precision and an int's range of exponents. The
 * flows of one game span (1 + ε) to the power of the diameter, which no double holds.
 *
 * @param mantissa from 1 to below 2, or 0
 */
record Wide(double mantissa, int exponent) implements Comparable<Wide> {
  static final Wide ZERO = new Wide(0, Integer.MIN_VALUE / 2);
  static final Wide ONE = of(1);
  static final Wide UNLIMITED = new Wide(1, Integer.MAX_VALUE / 2);

  /** A difference below this share of its operands is taken for a rounding error. */
  static final double NOISE = 1e-13;

  private static final int NEGLIGIBLE_BITS = 64;

  static Wide of(double value) {
    return scaled(value, 0);
  }

  static Wide[] of(double[] values) {
    return Arrays.stream(values).mapToObj(Wide::of).toArray(Wide[]::new);
  }

  private static Wide scaled(double value, int exponent) {
    if (value < Double.MIN_NORMAL) {
      return ZERO;
    }
    int shift = Math.getExponent(value);
    return new Wide(value * powerOfTwo(-shift), exponent + shift);
  }

  boolean isZero() {
    return mantissa == 0;
  }

  Wide times(Wide other) {
    return isZero() ? this : scaled(mantissa * other.mantissa, exponent + other.exponent);
  }

  Wide over(Wide other) {
    return scaled(mantissa / other.mantissa, exponent - other.exponent);
  }

  Wide plus(Wide other) {
    if (other.exponent > exponent) {
      return other.plus(this);
    }
    return other.isZero() ? this : scaled(mantissa + aligned(other), exponent);
  }

  /** Subtracts. The result is zero if it would be negative or is only a rounding error. */
  Wide minus(Wide other) {
    double rest = other.exponent > exponent ? 0 : mantissa - aligned(other);
    return rest < NOISE ? ZERO : scaled(rest, exponent);
  }

  private double aligned(Wide smaller) {
    int gap = exponent - smaller.exponent;
    return gap > NEGLIGIBLE_BITS ? 0 : smaller.mantissa * powerOfTwo(-gap);
  }

  /** Builds the double from its bits, which is much faster than Math.scalb. */
  private static double powerOfTwo(int power) {
    return Double.longBitsToDouble((long) (power + Double.MAX_EXPONENT) << 52);
  }

  /** Returns a double that grows with this number, as a key for a heap. */
  double rank() {
    return exponent + mantissa;
  }

  /** Converts to a double. A number too small for a double's full precision becomes zero. */
  double toDouble() {
    return exponent < Double.MIN_EXPONENT
        ? 0
        : mantissa * powerOfTwo(Math.min(exponent, Double.MAX_EXPONENT + 1));
  }

  /** Rounds to 15 significant digits. */
  BigDecimal toDecimal() {
    return isZero()
        ? BigDecimal.ZERO
        : new BigDecimal(mantissa)
            .multiply(
                BigDecimal.valueOf(2).pow(exponent, MathContext.DECIMAL128), new MathContext(15))
            .stripTrailingZeros();
  }

  @Override
  public int compareTo(Wide other) {
    return exponent != other.exponent
        ? Integer.compare(exponent, other.exponent)
        : Double.compare(mantissa, other.mantissa);
  }
}
