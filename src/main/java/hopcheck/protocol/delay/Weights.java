package hopcheck.protocol.delay;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Distrust;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.Optional;
import java.util.SortedSet;

/** The metric on one network: its links' weights, and operators Met and Better. */
public final class Weights {
  /** A request's metric field holds 34 digits. */
  public static final MathContext FIELD = MathContext.DECIMAL128;

  private final Metric metric;
  private final Attribute using;
  private final Network network;
  private final Comparator<BigDecimal> order;
  private final SortedSet<BigDecimal> inUse;
  private final BigDecimal initial;
  private Optional<Distrust> distrust = Optional.empty();

  /**
   * A link's weight is its attribute {@code using}. The set {@code inUse} has every weight in the
   * network.
   */
  public Weights(Metric metric, Network network, Attribute using, SortedSet<BigDecimal> inUse) {
    this.metric = metric;
    this.using = using;
    this.network = network;
    this.order = metric.higherIsBetter() ? Comparator.reverseOrder() : Comparator.naturalOrder();
    this.inUse = inUse;
    this.initial = metric.initial(inUse.last());
  }

  /** The different weights, the smallest first. */
  public SortedSet<BigDecimal> inUse() {
    return inUse;
  }

  public void applyDistrust(Distrust held) {
    distrust = Optional.of(held);
  }

  /**
   * A link's weight, which is operator Metric. Beside flow conservation, which the model leaves
   * out, distrust in a node makes the links that lead to it worse.
   */
  public BigDecimal of(NodeId from, NodeId to) {
    BigDecimal weight =
        network
            .attributes(new Arc(from, to))
            .flatMap(link -> link.get(using))
            .orElseGet(this::phantom);
    return distrust
        .filter(held -> held.in(to).signum() > 0)
        .map(held -> metric.higherIsBetter() ? held.discount(weight, to) : weight.add(held.in(to)))
        .orElse(weight);
  }

  /**
   * The weight of a link that does not exist, but that adversaries make two nodes believe in: as
   * good as the best.
   */
  public BigDecimal phantom() {
    return metric.higherIsBetter() ? inUse.last() : inUse.first();
  }

  /** MET: the value of a path and one more link. */
  public BigDecimal met(BigDecimal path, BigDecimal weight) {
    return metric.extend(path, weight).round(FIELD);
  }

  public boolean isBetter(BigDecimal value, BigDecimal other) {
    return order.compare(value, other) < 0;
  }

  /** The value of the empty path. */
  public BigDecimal initial() {
    return initial;
  }

  /** Orders values, the best first. */
  public Comparator<BigDecimal> order() {
    return order;
  }
}
