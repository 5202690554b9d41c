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
 * @param outdated how many of the resumed rows have an older CSV format
 * @param failures the reason for each run that gave no verdict
 * @param notes the commonest notes of the runs just played
 */
public record Summary(
    List<String> names,
    List<Figure> figures,
    List<Combination> points,
    int runs,
    int resumed,
    int outdated,
    List<String> failures,
    List<String> notes) {

  /**
   * The runs with one combination of values.
   *
   * @param runs how many have a result, of which {@code ok} met their expectations
   * @param noVerdict how many further runs gave no verdict
   * @param noRoute in how many no route was accepted
   * @param faults why the runs that are not ok have failed
   */
  public record Combination(
      List<String> values,
      int runs,
      int ok,
      int noVerdict,
      int noRoute,
      List<Fault> faults,
      Map<Figure, Estimate> figures) {
    /** How many runs were played, including those with no verdict. */
    public int played() {
      return runs + noVerdict;
    }
  }

  /** An expectation that was not met or a property that was violated, with its first example. */
  public record Fault(String what, int runs, String seed, String found) {}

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
