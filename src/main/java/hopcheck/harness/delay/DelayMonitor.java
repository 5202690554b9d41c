package hopcheck.harness.delay;

import hopcheck.harness.History;
import hopcheck.harness.Optimality;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import hopcheck.protocol.delay.Message;
import hopcheck.protocol.delay.Weights;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Judges the promises of the paper's section 4.1: the best route, and one broadcast per node. */
final class DelayMonitor implements PropertyMonitor<Message>, Optimality.Scale {

  private final Network network;
  private final Weights weights;
  private final Optimality optimality;
  private final Map<Query, Set<NodeId>> broadcasters = new HashMap<>();

  DelayMonitor(Network network, Weights weights) {
    this.network = network;
    this.weights = weights;
    this.optimality = new Optimality(network, this);
  }

  @Override
  public Map<String, String> transmitted(NodeId sender, Message packet) {
    boolean again =
        packet.isRequest()
            && !broadcasters.computeIfAbsent(packet.query(), query -> new HashSet<>()).add(sender);
    return again
        ? Map.of(Route.SINGLE_BROADCAST, network.format(sender) + " broadcasts a request twice")
        : Map.of();
  }

  /** Under 'timing local' a reply has no metric, so the route's true metric stands in for it. */
  @Override
  public Optional<Route> accepted(Message reply, History<Message> history) {
    List<NodeId> path = reply.route();
    optimality.accepted(path, reply.metric().orElse(BigDecimal.ZERO), history);
    Optional<BigDecimal> actual = valueOf(path, network);
    BigDecimal believed = reply.metric().or(() -> actual).orElse(start());
    return Optional.of(
        new Route(
            path,
            path.size() - 1,
            DelaySchema.rounded(believed),
            actual.map(DelaySchema::rounded),
            SourceRoute.links(path).stream().map(link -> measured(link, history)).toList(),
            Map.of()));
  }

  /** A reply has only the whole route's value, so no link has a believed one. */
  private Route.Link measured(Arc link, History<Message> history) {
    return new Route.Link(
        link,
        history.wasUp().test(link),
        Optional.empty(),
        network.has(link) ? Optional.of(weights.of(link.from(), link.to())) : Optional.empty());
  }

  @Override
  public Map<String, String> settled() {
    return optimality.verdict();
  }

  @Override
  public Comparator<BigDecimal> preference() {
    return weights.order();
  }

  @Override
  public BigDecimal start() {
    return weights.initial();
  }

  @Override
  public BigDecimal extend(BigDecimal path, Arc link) {
    return weights.met(path, weights.of(link.from(), link.to()));
  }

  @Override
  public Comparator<BigDecimal> order() {
    return weights.order();
  }

  @Override
  public String print(BigDecimal value) {
    return DelaySchema.print(value);
  }
}
