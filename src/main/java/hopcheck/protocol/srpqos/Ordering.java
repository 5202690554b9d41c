package hopcheck.protocol.srpqos;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.protocol.Effect;
import hopcheck.protocol.History;
import hopcheck.protocol.Node;
import hopcheck.protocol.Optimality;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PropertyMonitor;
import hopcheck.protocol.Setting;
import hopcheck.protocol.Settings;
import hopcheck.text.BadValue;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The setting 'ordering delay': how long a node holds a request back. The operators are those of
 * spec/SrpQosOrdered.tla. Optimality sees a path as its cost.
 *
 * @param scale the wait for one unit of the metric, or for a product of its natural logarithm
 */
record Ordering(Aggregate aggregate, Timing timing, Duration scale, Metrics metrics)
    implements Optimality.Scale {
  /** Whether a node passes on the first request, or waits for a better one. */
  enum Kind {
    ARRIVAL,
    DELAY
  }

  /** Whether a wait counts from the request's arrival, or from the discovery's start. */
  enum Timing {
    DIFFERENTIAL,
    GLOBAL
  }

  static final Setting<Kind> KIND = Setting.choice("ordering", Kind.ARRIVAL);
  static final Setting<Timing> TIMING = Setting.choice("timing", Timing.DIFFERENTIAL);
  static final Setting<Duration> SCALE = Setting.time("scale", "10ms");

  private static final Duration PRODUCT_SCALE = Duration.ofMillis(300);
  private static final int LEVEL_DECIMALS = 6;
  private static final BigDecimal LONGEST_NANOS = new BigDecimal("1e17");

  static Optional<Ordering> of(Settings settings, Aggregate aggregate, Metrics metrics) {
    if (settings.get(KIND) == Kind.ARRIVAL) {
      List.of(TIMING, SCALE)
          .forEach(
              setting -> settings.refuse(setting, "has no effect without 'ordering delay'", ""));
      return Optional.empty();
    }
    Duration scale =
        aggregate == Aggregate.PRODUCT && !settings.states(SCALE)
            ? PRODUCT_SCALE
            : settings.get(SCALE);
    if (scale.isZero()) {
      throw new BadValue("with a scale of 0 no request would wait", "leave 'ordering delay' out");
    }
    Ordering ordering = new Ordering(aggregate, settings.get(TIMING), scale, metrics);
    List<BigDecimal> costs =
        Stream.of(metrics.lowest(), metrics.highest())
            .map(level -> ordering.cost(List.of(level)))
            .toList();
    if (costs.stream().anyMatch(cost -> cost.signum() < 0)) {
      throw new BadValue(
          "'ordering delay' needs links that make no route better",
          aggregate == Aggregate.PRODUCT
              ? "no metric may be above 1"
              : "no metric may be negative");
    } else if (costs.stream().anyMatch(cost -> ordering.nanos(cost) == LONGEST_NANOS.longValue())) {
      throw new BadValue("a link would make a node wait more than three years", "lower the scale");
    }
    return Optional.of(ordering);
  }

  /** Operator Cost. */
  BigDecimal cost(List<Long> levels) {
    BigDecimal total = new BigDecimal(aggregate.of(levels));
    return levels.isEmpty()
        ? BigDecimal.ZERO
        : switch (aggregate) {
          case ADD, MAX -> total;
          case MIN -> BigDecimal.valueOf(metrics.highest()).subtract(total);
          case PRODUCT -> total.negate();
        };
  }

  /** Operator Due. */
  Effect timer(Claim request, Claim extended, Node.Timer slot) {
    boolean global = timing == Timing.GLOBAL;
    long before = global ? 0 : nanos(cost(request.metrics()));
    return new Effect.SetTimer(
        Duration.ofNanos(Math.max(0, nanos(cost(extended.metrics())) - before)),
        slot,
        Optional.of(request.query().ends()).filter(ends -> global));
  }

  /** The model's wait for one level, which must be whole for it to compute as the Java does. */
  long nanosPerLevel() {
    if (scale.toNanos() % Duration.ofMillis(1).toNanos() != 0) {
      throw new BadValue(
          "the model needs a scale in whole milliseconds",
          "stretch the scale and the links' delays by one factor");
    }
    return scale.toMillis();
  }

  @Override
  public BigDecimal start() {
    return BigDecimal.ZERO;
  }

  @Override
  public BigDecimal extend(BigDecimal path, Arc link) {
    BigDecimal cost = cost(List.of(metrics.of(link.from(), link.to()).actual()));
    return aggregate.isSum() ? path.add(cost) : path.max(cost);
  }

  @Override
  public Comparator<BigDecimal> order() {
    return Comparator.naturalOrder();
  }

  @Override
  public String print(BigDecimal cost) {
    return aggregate.print(
        switch (aggregate) {
          case ADD, MAX -> cost.longValue();
          case MIN -> metrics.highest() - cost.longValue();
          case PRODUCT -> -cost.longValue();
        });
  }

  PropertyMonitor monitor(Network network) {
    Optimality optimality = new Optimality(network, this);
    return new PropertyMonitor() {
      @Override
      public void accepted(Packet packet, History history) {
        Claim claim = ((Message) packet).claim();
        optimality.accepted(claim.route(), cost(claim.metrics()), history);
      }

      @Override
      public Map<String, String> settled() {
        return optimality.verdict();
      }
    };
  }

  private long nanos(BigDecimal cost) {
    return cost.multiply(BigDecimal.valueOf(scale.toNanos(), LEVEL_DECIMALS))
        .min(LONGEST_NANOS)
        .max(LONGEST_NANOS.negate())
        .longValue();
  }
}
