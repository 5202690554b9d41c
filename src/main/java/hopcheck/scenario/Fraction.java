package hopcheck.scenario;

import hopcheck.text.BadValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/**
 * A number in an expression. It is kept as a quotient, so that "metric / 3 * 3 = metric" is true in
 * the Java as it is for the solver.
 */
public record Fraction(BigInteger numerator, BigInteger denominator)
    implements Comparable<Fraction> {
  /** The largest size of a number, and the most decimal places of one that is written. */
  static final BigDecimal LARGEST = new BigDecimal("1e18");

  static final int MOST_PLACES = 18;

  /**
   * The quotient is put in its lowest terms, with a positive denominator, so that equal numbers are
   * equal records.
   */
  public Fraction {
    if (denominator.signum() == 0) {
      throw new BadValue("division by zero");
    }
    BigInteger divisor =
        numerator.gcd(denominator).multiply(BigInteger.valueOf(denominator.signum()));
    numerator = numerator.divide(divisor);
    denominator = denominator.divide(divisor);
  }

  public static Fraction of(BigDecimal value) {
    BigDecimal plain = value.setScale(Math.max(0, value.scale()));
    return new Fraction(plain.unscaledValue(), BigInteger.TEN.pow(plain.scale()));
  }

  /** Applies an arithmetic operator. Refuses a result that is too large. */
  Fraction apply(Expression.Operator operator, Fraction other) {
    BigInteger left = numerator.multiply(other.denominator);
    BigInteger right = other.numerator.multiply(denominator);
    BigInteger both = denominator.multiply(other.denominator);
    Fraction result =
        switch (operator) {
          case PLUS -> new Fraction(left.add(right), both);
          case MINUS -> new Fraction(left.subtract(right), both);
          case TIMES -> new Fraction(numerator.multiply(other.numerator), both);
          case OVER -> new Fraction(left, right);
          default -> new Fraction(remainder(left, right), both);
        };
    if (result.decimal().abs().compareTo(LARGEST) > 0) {
      throw new BadValue("overflow: a number is at most 1e18");
    }
    return result;
  }

  private static BigInteger remainder(BigInteger dividend, BigInteger divisor) {
    if (divisor.signum() == 0) {
      throw new BadValue("division by zero");
    }
    return dividend.mod(divisor.abs());
  }

  public BigDecimal decimal() {
    return new BigDecimal(numerator)
        .divide(new BigDecimal(denominator), MathContext.DECIMAL128)
        .stripTrailingZeros();
  }

  @Override
  public int compareTo(Fraction other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }
}
