package hopcheck.modular;

import hopcheck.formula.Formula;
import hopcheck.harness.History;
import hopcheck.harness.HopCountMonitor;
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
import hopcheck.node.Trail;
import hopcheck.node.Trails;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** Judges the routes that a module accepts: operator Broken of module ProtocolSystem. */
record ModuleMonitor(Setup setup) implements PropertyMonitor<ModulePacket> {
  @Override
  public Optional<Route> accepted(ModulePacket reply, History<ModulePacket> history) {
    Network network = setup.network();
    Query ends = reply.query();
    Map<String, Object> route = reply.route();
    List<NodeId> path = path(reply);
    boolean listed = route.containsKey("path");
    Map<String, String> violations =
        new LinkedHashMap<>(listed ? Route.faults(path, network, history.wasUp()) : Map.of());
    if (listed
        && !(path.equals(route.get("path"))
            && path.get(0).equals(ends.source())
            && path.get(path.size() - 1).equals(ends.target()))) {
      violations.put(
          Route.FRESHNESS,
          "the path does not lead from "
              + network.format(ends.source())
              + " to "
              + network.format(ends.target()));
    }
    addOwnViolations(route, violations);
    long hops = (Long) route.getOrDefault("hops", path.size() - 1L);
    Val.Fields travelled = Val.of(route).record().with("path", Val.of(path));
    boolean exists =
        about(route, () -> setup.evaluation().hasTrueMetric(travelled)) == Formula.TRUE
            && (listed || path.get(path.size() - 1).equals(ends.target()))
            && SourceRoute.links(path).stream().allMatch(network::has);

    return Optional.of(
        new Route(
            path,
            hops,
            BigDecimal.valueOf((Long) route.getOrDefault("metric", hops)),
            exists
                ? Optional.of(
                    BigDecimal.valueOf(
                        about(
                            route,
                            () ->
                                Integers.formula(setup.evaluation().trueMetric(travelled).value())
                                    .constant)))
                : Optional.empty(),
            Route.unmeasured(path, history.wasUp()),
            violations));
  }

  /** The monitor for a module that has its routes judged by the paths of their replies. */
  PropertyMonitor<ModulePacket> byPaths() {
    return new HopCountMonitor<>(setup.network(), setup.outline().innocence()) {
      @Override
      public Optional<Route> accepted(ModulePacket reply, History<ModulePacket> history) {
        Optional<Route> route = super.accepted(reply, history);
        addOwnViolations(reply.route(), route.orElseThrow().violations());
        return route;
      }

      @Override
      protected Trails trails(ModulePacket reply) {
        return reply.trails();
      }

      @Override
      protected OptionalLong believedHops(ModulePacket reply) {
        return reply.route().get("hops") instanceof Long hops
            ? OptionalLong.of(hops)
            : OptionalLong.empty();
      }

      @Override
      protected boolean stemsFrom(ModulePacket reply, ModulePacket answer) {
        Evaluation evaluation = setup.evaluation();
        List<Trail> trails = reply.trails().all();
        return about(
            reply.route(),
            () ->
                evaluation.stemsFrom(reply.value(), answer.value()) == Formula.TRUE
                    && (evaluation.isForgeable(Val.of(trails.get(0).last()), reply.value())
                            == Formula.FALSE
                        || trails.stream()
                            .anyMatch(trail -> trail.first().equals(reply.query().target()))));
      }
    };
  }

  /**
   * The nodes of a reply's route. If the route lists none, they are the reply's path in reverse.
   */
  static List<NodeId> path(ModulePacket reply) {
    Query ends = reply.query();
    if (!(reply.route().get("path") instanceof List<?> names)) {
      List<NodeId> way = new ArrayList<>(reply.trails().all().get(0).then(ends.source()).nodes());
      Collections.reverse(way);
      return way;
    }
    return names.isEmpty()
        ? List.of(ends.source(), ends.target())
        : names.stream().map(NodeId.class::cast).toList();
  }

  private void addOwnViolations(Map<String, Object> route, Map<String, String> violations) {
    about(route, () -> setup.evaluation().properties(Val.of(route).record()).value())
        .forEach(
            (name, truth) -> {
              if (truth == Formula.FALSE) {
                violations.putIfAbsent(
                    Words.lower(name),
                    "it is false of the route "
                        + route.toString().replaceAll("^\\{|}$", "").replace("=", " "));
              }
            });
  }

  /** Does some work, and names the route in any error that the module gives. */
  private <T> T about(Map<String, Object> route, Supplier<T> work) {
    try {
      return work.get();
    } catch (ModuleError e) {
      throw setup.module().located(e, ", on the route " + route);
    }
  }
}
