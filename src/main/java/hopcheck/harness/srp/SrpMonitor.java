package hopcheck.harness.srp;

import hopcheck.harness.History;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.srp.Message;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Judges the routes of plain SRP: operators IsLoopFree and IsFresh. A route's metric is its length.
 */
record SrpMonitor(Network network) implements PropertyMonitor<Message> {
  private static final String LOOP_FREEDOM = "loop-freedom";
  private static final String FRESHNESS = "freshness";
  static final List<String> PROPERTIES = List.of(LOOP_FREEDOM, FRESHNESS);

  @Override
  public Optional<Route> accepted(Message reply, History<Message> history) {
    List<NodeId> path = reply.claim().route();
    BigDecimal hops = BigDecimal.valueOf(path.size() - 1L);
    Optional<BigDecimal> actual = Optional.of(hops).filter(length -> exists(path, network));
    return Optional.of(
        new Route(
            path,
            path.size() - 1,
            hops,
            actual,
            Route.unmeasured(path, history.wasUp()),
            faults(path, network, history.wasUp())));
  }

  static boolean exists(List<NodeId> path, Network network) {
    return SourceRoute.links(path).stream().allMatch(network::has);
  }

  /** For each of the two properties that the path violates, why. */
  static Map<String, String> faults(List<NodeId> path, Network network, Predicate<Arc> wasUp) {
    Map<String, String> faults = new LinkedHashMap<>();
    Set<NodeId> visited = new HashSet<>();
    for (NodeId node : path) {
      if (!visited.add(node)) {
        faults.putIfAbsent(LOOP_FREEDOM, "the route visits " + network.format(node) + " twice");
      }
    }
    for (Arc link : SourceRoute.links(path)) {
      if (!wasUp.test(link)) {
        String name = network.format(link);
        faults.putIfAbsent(
            FRESHNESS,
            network.has(link)
                ? "the link " + name + " was down throughout the discovery"
                : "there is no link " + name);
      }
    }
    return faults;
  }
}
