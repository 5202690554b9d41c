package hopcheck.smt;

import hopcheck.harness.Step;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.trace.TraceReplayer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A run that the solver has found. Nothing rests on it until the Java has played it.
 *
 * @param links those of the network that it is on, as {@link Links#read} gives them
 * @param behaviour its steps as the TLA+ model has them
 */
record Run(Instance instance, Map<Arc, Integer> links, List<Value> behaviour) {
  Scenario scenario() {
    return instance.with(links);
  }

  /** Those that do anything in it. */
  Set<NodeId> nodes() {
    return behaviour.stream()
        .filter(step -> ((Value.Fields) step).has("node"))
        .map(step -> step.get("node").node())
        .collect(Collectors.toSet());
  }

  /** Its steps in the scenario language, once the Java has found that they violate a property. */
  List<Step> attackOn(String property) {
    String goal = "an attack on " + property;
    List<Step> steps = replay(goal).steps();
    if (!Attack.works(scenario(), steps, property)) {
      throw new Disagreement(goal, "the same steps do not violate it in the Java");
    }
    return steps;
  }

  /** The route that the Java accepts at its end. */
  List<NodeId> route() {
    List<TraceReplayer.Accepted> accepted = replay("a witness").accepted();
    if (accepted.isEmpty()) {
      throw new Disagreement("a witness", "the Java accepts no route in it");
    }
    return accepted.get(accepted.size() - 1).route().path();
  }

  /**
   * The network without each link that the attack can do without, as long as it stays connected.
   */
  Map<Arc, Integer> linksNeededAgainst(String property) {
    List<Step> steps = attackOn(property);
    Map<Arc, Integer> needed = links;
    for (Arc arc : instance.family() ? links.keySet() : List.<Arc>of()) {
      Map<Arc, Integer> fewer = new TreeMap<>(needed);
      fewer.keySet().removeAll(List.of(arc, arc.reversed()));
      Scenario sparser = instance.with(fewer);
      if (arc.from().compareTo(arc.to()) < 0
          && sparser.network().components() == 1
          && Attack.works(sparser, steps, property)) {
        needed = fewer;
      }
    }
    return needed;
  }

  private TraceReplayer replay(String goal) {
    Scenario scenario = scenario();
    TraceReplayer java = TraceReplayer.follow(scenario, scenario.deploy(), behaviour);
    if (java.stuck().isPresent()) {
      throw new Disagreement(
          goal,
          "the Java cannot take step " + (java.steps().size() + 1) + ": " + java.stuck().get());
    }
    return java;
  }
}
