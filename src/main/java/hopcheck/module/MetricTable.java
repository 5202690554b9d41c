package hopcheck.module;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;

/** The metrics of one network's links, as the integers that a module computes with. */
public interface MetricTable {
  /** Operator Metric. Two names with no link between them have the {@link #lowest}. */
  long actual(Arc link);

  /** The lowest metric of any link. A nonexistent link gets it too, as an adversary's best case. */
  long lowest();

  /** The integer for a metric of 1. */
  default long unit() {
    return 1;
  }

  /** The nanoseconds in one unit of a timer's time, which for a user's module is a millisecond. */
  default long tick() {
    return 1_000_000;
  }

  /**
   * Whether each integer is just the link's 'metric' times {@link #unit}, so that the solver can
   * choose it freely.
   */
  default boolean takesAnyMetric() {
    return true;
  }

  /**
   * Whether these integers, and the settings that go with them, would serve on any other network. A
   * proof needs that.
   */
  default boolean fitsEveryNetwork() {
    return true;
  }

  /** Operator MeasuringError: how far off the arc's first node measures its link with the other. */
  default long errorAt(Arc end) {
    return 0;
  }

  /**
   * The least and the most that {@link #errorAt} could be, on any network. They differ if errors
   * are random.
   */
  default LongSummaryStatistics errors() {
    return LongStream.of(0).summaryStatistics();
  }

  /**
   * The links' 'metric' attributes, unscaled. They must be integers only if the module reads them.
   */
  static MetricTable whole(Network network, boolean read) {
    ToLongFunction<BigDecimal> whole =
        metric -> {
          if (read
              && (metric.stripTrailingZeros().scale() > 0
                  || metric.abs().doubleValue() > Integer.MAX_VALUE)) {
            throw new BadValue(
                "a module's metrics are integers of 32 bits, and a link has "
                    + Dimension.NUMBER.print(metric),
                "give the metrics in another unit");
          }
          return read ? metric.longValue() : 1;
        };
    long lowest =
        network.values(Attribute.METRIC).keySet().stream()
            .flatMap(Optional::stream)
            .mapToLong(whole)
            .min()
            .orElse(1);
    return new MetricTable() {
      @Override
      public long actual(Arc link) {
        return network.has(link)
            ? whole.applyAsLong(network.attribute(link, Attribute.METRIC))
            : lowest;
      }

      @Override
      public long lowest() {
        return lowest;
      }
    };
  }
}
