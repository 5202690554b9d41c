package hopcheck.protocol.delay;

import hopcheck.network.NodeId;
import hopcheck.node.Query;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/**
 * What every node knows beforehand.
 *
 * @param scale the wait for one unit of the metric
 * @param resolution the tick of the nodes' clocks
 * @param threshold requests with a worse value than this are discarded
 * @param cap the most that a path's delay D can be
 * @param late section 6: a request that comes too late is still passed on if it is better by this
 *     much
 * @param window how long the destination waits under the strategy best-reply
 * @param bound the N of (15): the most nodes that the network may have
 * @param legacy the nodes that know nothing of the metric, and pass the first request on unchanged
 */
public record Parameters(
    Strategy strategy,
    Metric metric,
    Metric.Mapping mapping,
    Timing timing,
    Duration scale,
    Duration resolution,
    Optional<BigDecimal> threshold,
    Optional<Duration> cap,
    Optional<BigDecimal> late,
    Duration window,
    int bound,
    Set<NodeId> legacy) {
  /** What a wait counts from, and what it depends on. */
  public enum Timing {
    /** A node waits for what the last link adds to the path's delay, counted from the arrival. */
    DIFFERENTIAL,
    /** A node waits for the whole path's delay, counted from the discovery's start. */
    GLOBAL,
    /**
     * Section 5: a node waits for the last link's own delay, counted from the request's arrival.
     * Requests carry no metric.
     */
    LOCAL
  }

  public boolean local() {
    return timing == Timing.LOCAL;
  }

  /** Operator FarBetter: whether a late request is so much better that it is passed on too. */
  public boolean isFarBetter(BigDecimal value, BigDecimal sent) {
    BigDecimal gain = metric.higherIsBetter() ? value.subtract(sent) : sent.subtract(value);
    return gain.signum() > 0 && late.filter(margin -> gain.compareTo(margin) >= 0).isPresent();
  }

  /** Whether links wait by (15), the local mapping for the flow metric. */
  public boolean localFlow() {
    return local() && metric instanceof Metrics.Bottleneck;
  }

  /** Operator Conduct: which copies of this query's request a node passes on. */
  Strategy.Conduct conduct(NodeId node, Query query) {
    return legacy.contains(node)
        ? Strategy.Conduct.FIRST
        : node.equals(query.target()) ? strategy.target : strategy.relay;
  }
}
