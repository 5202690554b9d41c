package hopcheck.protocol.delay;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Optional;

/** The mappings of sections 4.2 and 5: how long a node waits. Times are in nanoseconds. */
public record Delays(Parameters parameters, Weights weights) {
  /** The longest time that a scenario can state, about three years. */
  public static final BigDecimal LONGEST = new BigDecimal("1e17");

  /**
   * Whether a request with this value is discarded: it is worse than the threshold, or would wait
   * for ever by (6).
   */
  public boolean isDiscarded(BigDecimal value) {
    return parameters
            .threshold()
            .filter(threshold -> weights.isBetter(threshold, value))
            .isPresent()
        || (isEndless(value) && parameters.cap().isEmpty());
  }

  /**
   * The paper's D: the delay for a path of this value. The pace is how long the node's clock takes
   * for one second.
   */
  public long pathDelay(BigDecimal value, BigDecimal pace) {
    BigDecimal cap = parameters.cap().map(Delays::nanos).orElse(LONGEST);
    return ticked(isEndless(value) ? cap : exact(value).min(cap), pace);
  }

  /** The paper's d: the delay for one link under local timing, by (10), section 5.2 or (15). */
  public long linkDelay(BigDecimal weight, BigDecimal pace) {
    if (!parameters.localFlow()) {
      return pathDelay(weights.met(weights.initial(), weight), pace);
    }
    BigDecimal share =
        BigDecimal.valueOf(StrictMath.pow(parameters.bound(), -weight.doubleValue()));
    return ticked(nanos(parameters.scale()).multiply(share), pace);
  }

  /**
   * Operator Delay: how long to hold a request that arrived with the value {@code before} and
   * leaves with {@code after}. The model calls the fixed wait of best-reply the timing "window".
   */
  long of(
      Optional<BigDecimal> before, Optional<BigDecimal> after, BigDecimal weight, BigDecimal pace) {
    if (parameters.strategy() == Strategy.BEST_REPLY) {
      return parameters.window().toNanos();
    }
    return switch (parameters.timing()) {
      case GLOBAL -> pathDelay(after.orElseThrow(), pace);
      case DIFFERENTIAL ->
          Math.max(0, pathDelay(after.orElseThrow(), pace) - pathDelay(before.orElseThrow(), pace));
      case LOCAL -> linkDelay(weight, pace);
    };
  }

  /**
   * Whether the logarithmic mapping makes the delay infinite, as it does for a reliability of 0.
   */
  private boolean isEndless(BigDecimal value) {
    return parameters.mapping() == Metric.Mapping.LOG
        && value.signum() == 0
        && weights.initial().signum() > 0;
  }

  /**
   * The path's delay D before it is capped and rounded. The linear mappings (3), (4) and (5) are
   * one formula. Where lower is better, the logarithmic one (6) adds 1 to stay positive.
   */
  public BigDecimal exact(BigDecimal value) {
    BigDecimal units = value.subtract(weights.initial(), MathContext.DECIMAL128).abs();
    if (parameters.mapping() == Metric.Mapping.LOG && units.signum() > 0) {
      units =
          BigDecimal.valueOf(
              parameters.metric().higherIsBetter()
                  ? log10(weights.initial()) - log10(value)
                  : log10(units.add(BigDecimal.ONE)));
    }
    return nanos(parameters.scale()).multiply(units);
  }

  /** Scales a time by the clock's pace, and rounds it to the clock's resolution. */
  private long ticked(BigDecimal time, BigDecimal pace) {
    return time.multiply(pace)
            .divide(nanos(parameters.resolution()), 0, RoundingMode.HALF_UP)
            .longValue()
        * parameters.resolution().toNanos();
  }

  /** Works on the decimal itself, as a long path's reliability can be too small for a double. */
  private static double log10(BigDecimal value) {
    int exponent = value.precision() - value.scale() - 1;
    return exponent + StrictMath.log10(value.scaleByPowerOfTen(-exponent).doubleValue());
  }

  private static BigDecimal nanos(Duration time) {
    return BigDecimal.valueOf(time.toNanos());
  }
}
