package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.scenario.Figure;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Counts routing transmissions and failed discoveries for each pair of source and target. */
final class RoutingEffort {
  private final Map<Arc, Long> transmissions = new HashMap<>();
  private final Map<Arc, Long> failed = new HashMap<>();

  /** The source-target pairs whose latest discovery has found a route. */
  private final Set<Arc> answered = new HashSet<>();

  private final Map<Arc, Duration> starts = new HashMap<>();
  private Optional<Duration> setupTime = Optional.empty();
  private boolean anyRoute;

  void sent(Arc ends) {
    transmissions.merge(ends, 1L, Long::sum);
  }

  /** A discovery counts as failed until its source accepts a route. */
  void begun(Arc ends, Optional<Duration> now) {
    answered.remove(ends);
    failed.merge(ends, 1L, Long::sum);
    now.ifPresent(time -> starts.put(ends, time));
  }

  void accepted(Arc ends, Optional<Duration> now) {
    if (answered.add(ends)) {
      failed.computeIfPresent(ends, (same, count) -> count - 1);
    }
    if (!anyRoute) {
      setupTime =
          Optional.ofNullable(starts.get(ends)).flatMap(start -> now.map(t -> t.minus(start)));
    }
    anyRoute = true;
  }

  /** The time to the run's first accepted route, from the start of the discovery for it. */
  Optional<Duration> setupTime() {
    return setupTime;
  }

  long failed() {
    return failed.values().stream().mapToLong(count -> count).sum();
  }

  /**
   * Returns a flow's figures with its failed discoveries and routing overhead added. Flows between
   * the same two nodes each count all of that pair's.
   */
  Map<Figure, BigDecimal> addTo(Map<Figure, BigDecimal> flow, List<Arc> ways) {
    Map<Figure, BigDecimal> figures = new LinkedHashMap<>(flow);
    figures.put(Figure.DISCOVERIES_FAILED, BigDecimal.valueOf(sum(failed, ways)));
    addOverhead(figures, sum(transmissions, ways));
    return figures;
  }

  /** Adds the overhead, in routing transmissions per delivered packet, if any was delivered. */
  static void addOverhead(Map<Figure, BigDecimal> figures, long transmissions) {
    double delivered = figures.getOrDefault(Figure.DELIVERED, BigDecimal.ZERO).doubleValue();
    if (delivered > 0) {
      figures.put(Figure.OVERHEAD, Dimension.rounded((double) transmissions / delivered));
    }
  }

  private static long sum(Map<Arc, Long> counts, List<Arc> ways) {
    return ways.stream().mapToLong(ends -> counts.getOrDefault(ends, 0L)).sum();
  }
}
