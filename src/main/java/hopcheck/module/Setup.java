package hopcheck.module;

import hopcheck.formula.Formula;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A module on one network, with its settings. These are the surroundings of known names.
 *
 * @param isOff whether a check is switched off, by its name in lower case
 */
public record Setup(
    ProtocolModule module, Map<String, Object> settings, Predicate<String> isOff, Network network)
    implements Surroundings {
  public Outline outline() {
    return module.outline(settings);
  }

  public Evaluation evaluation() {
    return new Evaluation(module, new Symbols(List.of()), this);
  }

  @Override
  public Val setting() {
    return Val.of(settings);
  }

  @Override
  public Formula on(String check) {
    return Formula.of(!isOff.test(Words.lower(check)));
  }

  @Override
  public Formula linked(Val from, Val to) {
    return Formula.of(network.has(new Arc(node(from), node(to))));
  }

  @Override
  public Val metric(Val from, Val to) {
    return Integers.of(metric(new Arc(node(from), node(to))));
  }

  @Override
  public Val distance(Val from, Val to) {
    Map<NodeId, Integer> hops =
        network.nodes().contains(node(from)) ? network.hopsFrom(node(from)) : Map.of(node(from), 0);
    return Integers.of(hops.getOrDefault(node(to), network.nodes().size()));
  }

  public long metric(Arc link) {
    return network.has(link) ? whole(network.attribute(link, Attribute.METRIC)) : phantom();
  }

  /** The metric of a link that does not exist is the lowest, which is an adversary's best case. */
  public long phantom() {
    return network.values(Attribute.METRIC).keySet().stream()
        .flatMap(Optional::stream)
        .mapToLong(this::whole)
        .min()
        .orElse(1);
  }

  /** A module that never asks for a metric runs on any network. */
  private long whole(BigDecimal metric) {
    if (!outline().readsMetrics()) {
      return 1;
    } else if (metric.stripTrailingZeros().scale() > 0
        || metric.abs().doubleValue() > Integer.MAX_VALUE) {
      throw new BadValue(
          "a module's metrics are integers of 32 bits, and a link has "
              + Dimension.NUMBER.print(metric),
          "give the metrics in another unit");
    }
    return metric.longValue();
  }

  private static NodeId node(Val name) {
    return (NodeId) ((Val.Known) name).value();
  }
}
