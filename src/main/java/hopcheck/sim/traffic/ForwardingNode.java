package hopcheck.sim.traffic;

import hopcheck.engine.RuleBook;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.RouteTable;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A node as the data plane sees it.
 *
 * @param number the node's index, from 0, in the order in which the data plane first needed the
 *     nodes
 * @param router gives the next hop for a packet's label
 * @param table its routes, if it keeps them by destination
 * @param rules the node's rules, if it is an adversary
 * @param watched whether an adversary may be in range
 */
record ForwardingNode(
    NodeId id,
    int number,
    Function<Label, Optional<NodeId>> router,
    @Nullable RouteTable table,
    @Nullable RuleBook rules,
    boolean watched,
    Map<NodeId, LinkQueue> queues) {
  boolean hostile() {
    return rules != null;
  }
}
