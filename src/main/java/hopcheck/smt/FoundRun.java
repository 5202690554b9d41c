package hopcheck.smt;

import hopcheck.harness.Step;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.trace.TraceReplayer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A run that the solver has found. No verdict rests on it until the Java has replayed it.
 *
 * @param behaviour the run's steps, as TLA+ values
 */
record FoundRun(Instance instance, Network network, List<Value> behaviour) {
  Scenario scenario() {
    return instance.on(network);
  }

  /** The nodes that take a step in the run, or that a packet lists. */
  Set<NodeId> nodes() {
    return behaviour.stream()
        .map(Value.Fields.class::cast)
        .flatMap(
            step ->
                step.has("frame")
                    ? step.get("frame").record("packet").fields().values().stream()
                    : step.has("node") ? Stream.of(step.get("node")) : Stream.empty())
        .flatMap(
            value ->
                value instanceof Value.Sequence ? value.nodes().stream() : Stream.of(value.node()))
        .filter(node -> instance.network().nodes().contains(node))
        .collect(Collectors.toSet());
  }

  /** The run as steps of a scenario. Throws unless they violate the property in the Java. */
  List<Step> attackOn(String property) {
    String goal = "an attack on " + property;
    List<Step> steps = replay(goal).steps();
    if (!Attack.works(scenario(), steps, property)) {
      throw disagreement(goal, "the same steps do not violate it in the Java");
    }
    return steps;
  }

  /**
   * Replays a run whose last step the module leaves undefined, so that the Java says where and why.
   */
  void reportUndefinedStep() {
    String goal = "a step that the module leaves undefined";
    var unused = replay(goal);
    throw disagreement(goal, "the Java takes it");
  }

  /** The last route that the Java accepts when it replays the run. */
  List<NodeId> route() {
    List<TraceReplayer.Accepted> accepted = replay("a witness").accepted();
    if (accepted.isEmpty()) {
      throw disagreement("a witness", "the Java accepts no route in it");
    }
    return accepted.get(accepted.size() - 1).route().path();
  }

  /** In a family, drops each link that the attack does not need, while the network is connected. */
  Network neededAgainst(String property) {
    List<Step> steps = attackOn(property);
    Network needed = network;
    for (Network.Link link : instance.family() ? network.links() : List.<Network.Link>of()) {
      Network sparser =
          needed.keeping(arc -> !arc.equals(link.arc()) && !arc.equals(link.arc().reversed()));
      if (sparser.components() == 1 && Attack.works(instance.on(sparser), steps, property)) {
        needed = sparser;
      }
    }
    return needed;
  }

  private TraceReplayer replay(String goal) {
    Scenario scenario = scenario();
    TraceReplayer java = TraceReplayer.follow(scenario, scenario.deploy(), behaviour);
    if (java.stuck().isPresent()) {
      throw disagreement(
          goal,
          "the Java cannot take step " + (java.steps().size() + 1) + ": " + java.stuck().get());
    }
    return java;
  }

  private static NoVerdict disagreement(String goal, String reason) {
    return new NoVerdict(
        Reason.Disagreement.ofEngines(
            "The solver has a run for %s, but %s".formatted(goal, reason)));
  }
}
