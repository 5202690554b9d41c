package hopcheck.protocol.delay;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Distrust;
import hopcheck.protocol.Optimality;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** The metric on one network: operators Initial, Met, Better and Weight. */
final class Weights implements Optimality.Scale {
  /** A request's metric field holds 34 digits. */
  private static final MathContext FIELD = MathContext.DECIMAL128;

  private final Metric metric;
  private final Attribute using;
  private final Network network;
  private final Comparator<BigDecimal> order;
  private final SortedSet<BigDecimal> inUse;
  private final BigDecimal initial;
  private Optional<Distrust> distrust = Optional.empty();

  Weights(Options options, Network network) {
    this.metric = options.metric();
    this.using = options.using().orElse(Attribute.METRIC);
    this.network = network;
    this.order = metric.higherIsBetter() ? Comparator.reverseOrder() : Comparator.naturalOrder();
    SortedMap<BigDecimal, Arc> examples = new TreeMap<>();
    network
        .values(using)
        .forEach(
            (weight, arc) ->
                examples.put(
                    weight.orElseThrow(
                        () ->
                            new BadValue(
                                name(arc) + " has no " + Words.of(using),
                                "give it one in the network's block")),
                    arc));
    this.inUse = new TreeSet<>(examples.isEmpty() ? Set.of(BigDecimal.ONE) : examples.keySet());
    this.initial = metric.initial(inUse.last());
    examples.forEach(
        (weight, arc) -> {
          if (weight.signum() < 0 || isBetter(met(initial, weight), initial)) {
            throw new BadValue(
                "%s has %s %s, which is no weight of a %s metric"
                    .formatted(name(arc), Words.of(using), print(weight), metric.name()),
                "no weight is negative, or makes a path better. 'using' names the attribute to read");
          }
        });
  }

  /** The different weights, the smallest first. */
  SortedSet<BigDecimal> inUse() {
    return inUse;
  }

  void applyDistrust(Distrust held) {
    distrust = Optional.of(held);
  }

  /** Distrust makes the links that lead to a node worse. */
  BigDecimal of(NodeId from, NodeId to) {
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

  /** A link that only a repeater or a tunnel makes a node believe in looks as good as any. */
  BigDecimal phantom() {
    return metric.higherIsBetter() ? inUse.last() : inUse.first();
  }

  BigDecimal met(BigDecimal path, BigDecimal weight) {
    return metric.extend(path, weight).round(FIELD);
  }

  boolean isBetter(BigDecimal value, BigDecimal other) {
    return order.compare(value, other) < 0;
  }

  /** A value that an adversary puts in a packet. */
  BigDecimal parse(String text) {
    BigDecimal value = Dimension.ANY.parse(text).round(FIELD);
    if (value.signum() < 0 || isBetter(value, initial)) {
      throw new BadValue(
          "a path's value is neither negative nor better than "
              + print(initial)
              + ", found "
              + text);
    }
    return value;
  }

  @Override
  public BigDecimal start() {
    return initial;
  }

  @Override
  public BigDecimal extend(BigDecimal path, Arc link) {
    return met(path, of(link.from(), link.to()));
  }

  @Override
  public Comparator<BigDecimal> order() {
    return order;
  }

  @Override
  public String print(BigDecimal value) {
    return Dimension.NUMBER.print(shown(value));
  }

  static BigDecimal shown(BigDecimal value) {
    return value.round(MathContext.DECIMAL64).stripTrailingZeros();
  }

  private String name(Arc arc) {
    return "link " + network.path(List.of(arc.from(), arc.to()));
  }
}
