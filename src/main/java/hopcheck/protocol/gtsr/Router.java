package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.Node;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A node of either game. It sends each data packet to a next hop that it draws at random. */
public interface Router extends Node<Advert> {
  /**
   * A data packet's label.
   *
   * @param policy in the offline game, the split at each node, as the source has computed it.
   *     Online it is empty
   */
  record FlowLabel(NodeId target, Map<NodeId, Split> policy) implements Label {
    public Stream<NextHop> nextHops() {
      return policy.entrySet().stream()
          .flatMap(row -> NextHop.of(target, row.getKey(), row.getValue()));
    }
  }

  /** A link that packets for a target may take. */
  record NextHop(NodeId target, Arc link) {
    static Stream<NextHop> of(NodeId target, NodeId from, Split split) {
      return split.hops().stream().map(to -> new NextHop(target, new Arc(from, to)));
    }
  }

  /** The last cost to a target that a neighbour has advertised. */
  record Known(NodeId target, NodeId peer, long cost) {}

  /** Operator Observed. The targets that are due are those for which the node's timer has work. */
  record State(Set<Known> known, Set<NodeId> due, Set<NextHop> next) {}

  /** The label that this node gives its own packets now. */
  FlowLabel flow(NodeId target);

  /** How this node shares out the packets with this label. */
  Split split(FlowLabel flow);

  /**
   * If this node has a route: its cost in the online game, the value of the offline game, or a
   * baseline's path length.
   */
  Optional<BigDecimal> value(NodeId target);
}
