package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The route that is accepted in a run's last step, as the properties see it. */
interface EndOfRun {
  /** For each of the protocol's properties, the condition that the route violates it. */
  Map<String, Formula> violations();

  /** The cases that the route may fall into, for judging one of the scenario's own properties. */
  List<JudgedRoute> judgedRoutes();

  /** The route has exactly these nodes. */
  Formula isAcceptedRoute(List<NodeId> path);

  /** The source of the route, or else its target. */
  Formula acceptedEnd(boolean source);

  /** The number that stands for a name in the formula. Empty if the formula lacks that name. */
  Optional<Formula> find(NodeId name);

  /** Like {@link #violations()}, with the scenario's own properties added. */
  default Map<String, Formula> violations(Scenario scenario) {
    Map<String, Formula> all = new LinkedHashMap<>(violations());
    Instance.ownProperties(scenario)
        .forEach(own -> all.put(own.name(), Condition.violation(own, this)));
    return all;
  }
}
