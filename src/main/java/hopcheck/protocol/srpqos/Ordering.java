package hopcheck.protocol.srpqos;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;

/**
 * How long a node holds a request back if a scenario says 'ordering delay'. This joins SRP-QoS with
 * delay-ordered discovery, and is in neither paper. The operators are those of
 * spec/protocols/SrpQos.tla.
 *
 * @param scale the wait for a million levels of cost, which is one unit of the metric
 * @param highest the highest level of any link
 */
public record Ordering(Aggregate aggregate, Timing timing, Duration scale, long highest) {
  /** Whether a wait counts from the request's arrival, or from the discovery's start. */
  public enum Timing {
    DIFFERENTIAL,
    GLOBAL
  }

  /** The longest wait, about three years. */
  public static final BigDecimal LONGEST_NANOS = new BigDecimal("1e17");

  private static final int LEVEL_DECIMALS = 6;

  /** Operator Cost: how far a route with these links falls short of the ideal. */
  public BigDecimal cost(List<Long> levels) {
    BigDecimal total = new BigDecimal(aggregate.of(levels));
    return levels.isEmpty()
        ? BigDecimal.ZERO
        : switch (aggregate) {
          case ADD, MAX -> total;
          case MIN -> BigDecimal.valueOf(highest).subtract(total);
          case PRODUCT -> total.negate();
        };
  }

  /** The wait, as in operator Hold, for a request that this node has extended by one link. */
  Duration delay(Claim request, Claim extended) {
    long before = timing == Timing.GLOBAL ? 0 : nanos(cost(request.metrics()));
    return Duration.ofNanos(Math.max(0, nanos(cost(extended.metrics())) - before));
  }

  /** The wait that stands for a cost. An adversary's lie can make a cost negative. */
  public long nanos(BigDecimal cost) {
    return cost.multiply(BigDecimal.valueOf(scale.toNanos(), LEVEL_DECIMALS))
        .min(LONGEST_NANOS)
        .max(LONGEST_NANOS.negate())
        .longValue();
  }
}
