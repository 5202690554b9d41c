package hopcheck.sim.traffic;

import hopcheck.harness.DataFate;
import hopcheck.network.NodeId;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Figure.Drop;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts what has become of the data packets. */
final class FlowStatistics {
  long sent;
  long delivered;
  long intercepted;
  long overheard;
  long hops;
  double delayNanos;
  long circled;
  @Nullable NodeId circledAt;
  private final long[] dropped = new long[Drop.values().length];

  @SuppressWarnings("EnumOrdinal") // The simulator's inner loop.
  void drop(Drop reason) {
    dropped[reason.ordinal()]++;
  }

  void add(FlowStatistics other) {
    sent += other.sent;
    delivered += other.delivered;
    intercepted += other.intercepted;
    overheard += other.overheard;
    hops += other.hops;
    circled += other.circled;
    circledAt = circledAt == null ? other.circledAt : circledAt;
    delayNanos += other.delayNanos;
    Arrays.setAll(dropped, reason -> dropped[reason] + other.dropped[reason]);
  }

  @SuppressWarnings("EnumOrdinal")
  private long dropped(Drop reason) {
    return dropped[reason.ordinal()];
  }

  DataFate fate() {
    return new DataFate(
        sent,
        circled,
        Optional.ofNullable(circledAt),
        dropped(Drop.NO_ROUTE) + dropped(Drop.LINK_DOWN),
        dropped(Drop.HOP_LIMIT),
        dropped(Drop.ADVERSARY));
  }

  Map<Figure, BigDecimal> figures() {
    Map<Figure, BigDecimal> figures = new LinkedHashMap<>();
    figures.put(Figure.SENT, BigDecimal.valueOf(sent));
    figures.put(Figure.DELIVERED, BigDecimal.valueOf(delivered));
    for (Drop reason : Drop.values()) {
      figures.put(Figure.of(reason), BigDecimal.valueOf(dropped(reason)));
    }
    if (sent > 0) {
      figures.put(Figure.DELIVERY_RATIO, Dimension.rounded((double) delivered / sent));
      figures.put(
          Figure.DROP_RATE, Dimension.rounded((double) Arrays.stream(dropped).sum() / sent));
      figures.put(Figure.INTERCEPTED, Dimension.rounded((double) intercepted / sent));
      figures.put(Figure.OVERHEARD, Dimension.rounded((double) overheard / sent));
    }
    if (delivered > 0) {
      figures.put(Figure.MEAN_DELAY, Dimension.rounded(delayNanos / delivered / 1e9));
    }
    return figures;
  }
}
