package hopcheck.harness;

import java.math.BigDecimal;
import java.util.Map;

/** How a model writes the metric of a route, which a scenario's own property may test. */
public sealed interface RouteMetric {
  /** A route's metric is its number of hops. */
  record Hops() implements RouteMetric {}

  /** The metric is an integer multiple of this unit, and one of the {@link Model#quantities}. */
  record Levels(BigDecimal unit) implements RouteMetric {}

  /** A route carries a name, which this table maps to its metric. */
  record Named(Map<String, BigDecimal> metrics) implements RouteMetric {}
}
