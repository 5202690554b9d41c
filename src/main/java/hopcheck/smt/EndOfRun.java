package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.network.NodeId;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The route that a formula's runs end by accepting, as properties see it. */
interface EndOfRun {
  /** For each of the protocol's properties, the condition that the route violates it. */
  Map<String, Formula> violations();

  /** Every form that the route may take, in as much detail as a property needs. */
  List<JudgedRoute> judgedRoutes(OwnProperty property);

  /** The route has exactly these nodes. */
  Formula isAcceptedRoute(List<NodeId> path);

  /** The source of the route, or else its target. */
  Formula acceptedEnd(boolean source);

  /** The number of a name, if a packet can hold that very name. */
  Optional<Formula> find(NodeId name);

  /** The same conditions for the scenario's own properties too. */
  default Map<String, Formula> violations(Scenario scenario) {
    Map<String, Formula> all = new LinkedHashMap<>(violations());
    Instance.ownProperties(scenario)
        .forEach(own -> all.put(own.name(), Condition.violation(own, this)));
    return all;
  }
}
