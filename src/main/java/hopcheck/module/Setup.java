package hopcheck.module;

import hopcheck.formula.Formula;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * A module on one network, with its settings. Its lookups take only known names, no unknowns.
 *
 * @param isOff whether a check is switched off, by its name in lower case
 */
public record Setup(
    ProtocolModule module,
    Map<String, Object> settings,
    Predicate<String> isOff,
    Network network,
    MetricTable metrics)
    implements Surroundings {
  /** A setup that takes the network's metrics as they stand. */
  public Setup(
      ProtocolModule module,
      Map<String, Object> settings,
      Predicate<String> isOff,
      Network network) {
    this(
        module,
        settings,
        isOff,
        network,
        MetricTable.whole(network, module.outline(settings).readsMetrics()));
  }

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
    return Integers.of(metrics.actual(new Arc(node(from), node(to))));
  }

  @Override
  public Val measuringError(Val at, Val other) {
    return Integers.of(metrics.errorAt(new Arc(node(at), node(other))));
  }

  @Override
  public Val distance(Val from, Val to) {
    Map<NodeId, Integer> hops =
        network.nodes().contains(node(from)) ? network.hopsFrom(node(from)) : Map.of(node(from), 0);
    return Integers.of(hops.getOrDefault(node(to), network.nodes().size()));
  }

  private static NodeId node(Val name) {
    return (NodeId) ((Val.Known) name).value();
  }
}
