package hopcheck.harness.srp;

import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Converts between the user's metrics and the integer levels in SRP-QoS's packets. A level is a
 * millionth of the metric or, for a product, of its natural logarithm.
 */
record MetricLevels(Aggregate aggregate) {
  /** For a value that is never a logarithm. */
  static final MetricLevels PLAIN = new MetricLevels(Aggregate.ADD);

  private static final int DECIMALS = 6;
  private static final double LEVELS_PER_NEPER = 1e6;
  private static final double LN_10 = StrictMath.log(10);
  private static final BigDecimal LARGEST = new BigDecimal("1e12");

  /** The route metric in the user's terms. */
  BigDecimal valueOf(List<Long> levels) {
    BigDecimal value =
        aggregate == Aggregate.PRODUCT
            ? levels.stream()
                .map(this::value)
                .reduce(BigDecimal.ONE, (a, b) -> a.multiply(b, MathContext.DECIMAL64))
            : new BigDecimal(aggregate.of(levels), DECIMALS);
    return value.stripTrailingZeros();
  }

  /** The most that a random lie may move a level, so that the result can still be written down. */
  long largestLie() {
    return PLAIN.level(
        aggregate == Aggregate.PRODUCT ? BigDecimal.valueOf(2000) : LARGEST.movePointLeft(1));
  }

  /** The level nearest to a metric. */
  long level(BigDecimal value) {
    if (aggregate == Aggregate.PRODUCT) {
      if (value.signum() <= 0) {
        throw new BadValue(
            "a product needs metrics above 0, found " + Dimension.NUMBER.print(value));
      }
      int exponent = value.precision() - value.scale() - 1;
      double mantissa = value.scaleByPowerOfTen(-exponent).doubleValue();
      return Math.round((StrictMath.log(mantissa) + exponent * LN_10) * LEVELS_PER_NEPER);
    }
    if (value.abs().compareTo(LARGEST) > 0) {
      throw new BadValue("a metric is at most 1e12, found " + Dimension.NUMBER.print(value));
    }
    return value.setScale(DECIMALS, RoundingMode.HALF_EVEN).unscaledValue().longValueExact();
  }

  /** The shortest decimal with this level, so that a reliability of 0.95 comes back as 0.95. */
  BigDecimal value(long level) {
    if (aggregate != Aggregate.PRODUCT) {
      return BigDecimal.valueOf(level, DECIMALS).stripTrailingZeros();
    }
    double decades = level / LEVELS_PER_NEPER / LN_10;
    int exponent = (int) Math.floor(decades);
    BigDecimal exact =
        new BigDecimal(StrictMath.pow(10, decades - exponent)).scaleByPowerOfTen(exponent);
    return IntStream.rangeClosed(1, MathContext.DECIMAL64.getPrecision())
        .mapToObj(digits -> exact.round(new MathContext(digits)).stripTrailingZeros())
        .filter(candidate -> level(candidate) == level)
        .findFirst()
        .orElse(exact);
  }

  long parse(String text) {
    BigDecimal value = Dimension.ANY.parse(text);
    if (aggregate != Aggregate.PRODUCT && value.scale() > DECIMALS) {
      throw new BadValue("a metric has at most " + DECIMALS + " decimal places, found " + text);
    }
    return level(value);
  }

  String print(long level) {
    return Dimension.NUMBER.print(value(level));
  }
}
