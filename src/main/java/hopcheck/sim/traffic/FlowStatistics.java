package hopcheck.sim.traffic;

import hopcheck.scenario.Figure;
import hopcheck.scenario.Figure.Drop;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts what has become of the data packets. */
final class FlowStatistics {
  private static final MathContext DIGITS = new MathContext(9);

  long sent;
  long delivered;
  long intercepted;
  long overheard;
  long hops;
  double delayNanos;

  private final long[] dropped = new long[Drop.values().length];

  @SuppressWarnings("EnumOrdinal") // The simulator's inner loop.
  void drop(Drop reason) {
    dropped[reason.ordinal()]++;
  }

  @SuppressWarnings("EnumOrdinal")
  Map<Figure, BigDecimal> figures() {
    Map<Figure, BigDecimal> figures = new LinkedHashMap<>();
    figures.put(Figure.SENT, BigDecimal.valueOf(sent));
    figures.put(Figure.DELIVERED, BigDecimal.valueOf(delivered));
    for (Drop reason : Drop.values()) {
      figures.put(Figure.of(reason), BigDecimal.valueOf(dropped[reason.ordinal()]));
    }
    if (sent > 0) {
      figures.put(Figure.DROP_RATE, rounded((double) Arrays.stream(dropped).sum() / sent));
      figures.put(Figure.INTERCEPTED, rounded((double) intercepted / sent));
      figures.put(Figure.OVERHEARD, rounded((double) overheard / sent));
    }
    if (delivered > 0) {
      figures.put(Figure.MEAN_DELAY, rounded(delayNanos / delivered / 1e9));
    }
    return figures;
  }

  static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros();
  }
}
