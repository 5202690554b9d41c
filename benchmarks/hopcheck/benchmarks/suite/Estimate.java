package hopcheck.benchmarks.suite;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.statistics.distribution.TDistribution;

/** A time in nanoseconds or a ratio, with the relative half-width of its 95% interval or NaN. */
record Estimate(double value, double error) {
  private static final List<String> UNITS = List.of("ns", "µs", "ms", "s");
  private static final double WIDEST_CONCLUSIVE = 0.25;

  /** The geometric mean, with Student's interval on the logarithms, as noise multiplies a time. */
  static Estimate of(double[] samples) {
    double[] logs = Arrays.stream(samples).map(Math::log).toArray();
    double mean = Arrays.stream(logs).average().orElse(Double.NaN);
    if (!Double.isFinite(mean)) {
      throw new IllegalArgumentException("a time is missing, or not above 0");
    } else if (logs.length == 1) {
      return new Estimate(samples[0], Double.NaN);
    }
    double variance =
        Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum() / (logs.length - 1);
    double t = TDistribution.of(logs.length - 1).inverseCumulativeProbability(0.975);
    return new Estimate(Math.exp(mean), Math.expm1(t * Math.sqrt(variance / logs.length)));
  }

  /** The two errors are taken to be independent. */
  Estimate over(Estimate other) {
    return new Estimate(value / other.value, Math.hypot(error, other.error));
  }

  String asTime() {
    int unit = Math.max(0, Math.min(UNITS.size() - 1, (int) Math.floor(Math.log10(value) / 3)));
    return digits(value / Math.pow(1000, unit)) + " " + UNITS.get(unit);
  }

  String asRatio() {
    return ratio(value) + margin();
  }

  String margin() {
    return Double.isNaN(error)
        ? ""
        : " ± " + Math.round(100 * error) + (error > WIDEST_CONCLUSIVE ? "%, inconclusive" : "%");
  }

  static String ratio(double value) {
    return value < 0.5 ? digits(1 / value) + "× faster" : digits(value) + "×";
  }

  static String digits(double number) {
    BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(3)).stripTrailingZeros();
    return number < 1000
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%,d", rounded.longValue());
  }
}
