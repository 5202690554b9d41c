package hopcheck.harness.srp;

import hopcheck.harness.History;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.srp.Message;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** Judges the routes of plain SRP for loop-freedom and freshness. The metric is the hop count. */
record SrpMonitor(Network network) implements PropertyMonitor<Message> {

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
            Route.faults(path, network, history.wasUp())));
  }

  static boolean exists(List<NodeId> path, Network network) {
    return SourceRoute.links(path).stream().allMatch(network::has);
  }
}
