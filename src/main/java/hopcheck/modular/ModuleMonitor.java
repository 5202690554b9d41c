package hopcheck.modular;

import hopcheck.formula.Formula;
import hopcheck.harness.History;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.module.Evaluation;
import hopcheck.module.Integers;
import hopcheck.module.ModuleError;
import hopcheck.module.Setup;
import hopcheck.module.Val;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Judges the routes that a module accepts: operator Broken of module ProtocolSystem. */
record ModuleMonitor(Setup setup) implements PropertyMonitor<ModulePacket> {
  /** The packet is not one of the air's: its fields are those of the accepted route. */
  @Override
  public Optional<Route> accepted(ModulePacket route, History<ModulePacket> history) {
    try {
      return Optional.of(judge(route, history));
    } catch (ModuleError e) {
      throw setup.module().located(e, ", on the route " + route.fields());
    }
  }

  /** The nodes of a route. One that lists none leads back the way that its packet has come. */
  static List<NodeId> path(ModulePacket route) {
    if (!(route.fields().get("path") instanceof List<?> names)) {
      return route.way();
    }
    return names.isEmpty()
        ? List.of(route.query().source(), route.query().target())
        : names.stream().map(NodeId.class::cast).toList();
  }

  private Route judge(ModulePacket route, History<ModulePacket> history) {
    Network network = setup.network();
    Query ends = route.query();
    Map<String, Object> fields = route.fields();
    List<NodeId> path = path(route);
    boolean listed = fields.containsKey("path");
    Map<String, String> violations =
        new LinkedHashMap<>(listed ? Route.faults(path, network, history.wasUp()) : Map.of());
    if (listed
        && !(route.get("path").equals(path)
            && path.get(0).equals(ends.source())
            && path.get(path.size() - 1).equals(ends.target()))) {
      violations.put(
          Route.FRESHNESS,
          "the path does not lead from "
              + network.format(ends.source())
              + " to "
              + network.format(ends.target()));
    }
    Evaluation evaluation = setup.evaluation();
    Val.Fields record = Val.of(fields).record();
    evaluation
        .properties(record)
        .value()
        .forEach(
            (name, truth) -> {
              if (truth == Formula.FALSE) {
                violations.putIfAbsent(
                    Words.lower(name),
                    "it is false of the route "
                        + fields.toString().replaceAll("^\\{|}$", "").replace("=", " "));
              }
            });
    long hops = (Long) fields.getOrDefault("hops", path.size() - 1L);
    boolean exists =
        (listed || path.get(path.size() - 1).equals(ends.target()))
            && SourceRoute.links(path).stream().allMatch(network::has);
    Val.Fields travelled = Val.of(route.with(Map.of("path", path)).fields()).record();
    return new Route(
        path,
        (int) hops,
        BigDecimal.valueOf((Long) fields.getOrDefault("metric", hops)),
        exists
            ? Optional.of(
                BigDecimal.valueOf(
                    Integers.formula(evaluation.trueMetric(travelled).value()).constant))
            : Optional.empty(),
        Route.unmeasured(path, history.wasUp()),
        violations);
  }
}
