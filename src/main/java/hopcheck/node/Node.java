package hopcheck.node;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A correct node: a state machine with no clock, thread or I/O of its own. It answers each input
 * with a list of effects, so the simulator, the searches and the benchmarks all drive the same
 * code.
 *
 * @param <P> the protocol's packets
 */
public interface Node<P> {

  /** Starts a route discovery. */
  List<Effect<P>> discover(NodeId target);

  /** Handles a packet that a neighbour has broadcast, or has sent to this node. */
  List<Effect<P>> receive(NodeId sender, P packet);

  /** Tells this node that some source wants a route to it. The only effects allowed are timers. */
  default List<Effect<P>> onTargeted() {
    return List.of();
  }

  /** Tells this node which links are down now. The only effects allowed are timers. */
  default List<Effect<P>> onLinksChanged(Set<Arc> down) {
    return List.of();
  }

  /**
   * The next hop for a data packet, by this node's tables. It is asked only if the label lists no
   * route.
   */
  default Optional<NodeId> forward(Label label) {
    return Optional.empty();
  }

  /** How many routes and remembered requests the node holds. It serves only a run's statistics. */
  long tableEntries();

  /**
   * The node's variables, which 'conform' compares with operator Observed of the TLA+ module. The
   * record's components have the names of that operator's fields.
   */
  Record state();
}
