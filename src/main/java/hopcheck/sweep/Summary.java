package hopcheck.sweep;

import hopcheck.scenario.Figure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The statistics of a sweep.
 *
 * @param names the settings that were varied
 * @param runs how many runs have a result
 * @param resumed how many of those an earlier sweep had finished
 * @param failures for each run that gave no verdict, why
 */
public record Summary(
    List<String> names,
    List<Figure> figures,
    List<Point> points,
    int runs,
    int resumed,
    List<String> failures) {

  /** The runs with one combination of values, of which {@code ok} met their expectations. */
  public record Point(List<String> values, int runs, int ok, Map<Figure, Estimate> figures) {}

  /** A mean, and half the width of its 95% confidence interval if there are several runs. */
  public record Estimate(double mean, OptionalDouble margin, int runs) {
    static Estimate of(double[] values) {
      int runs = values.length;
      // Summing differences from the first value makes equal values give an exact mean and no
      // margin.
      double mean = values[0] + Arrays.stream(values).map(v -> v - values[0]).sum() / runs;
      if (runs == 1) {
        return new Estimate(mean, OptionalDouble.empty(), runs);
      }
      double variance = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / (runs - 1);
      double quantile = TDistribution.of(runs - 1).inverseCumulativeProbability(0.975);
      return new Estimate(mean, OptionalDouble.of(quantile * Math.sqrt(variance / runs)), runs);
    }
  }

  public boolean ok() {
    return failures.isEmpty() && points.stream().allMatch(point -> point.ok() == point.runs());
  }
}
