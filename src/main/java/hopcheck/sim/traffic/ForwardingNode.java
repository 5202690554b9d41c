package hopcheck.sim.traffic;

import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.scenario.Rule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A node as the data plane sees it.
 *
 * @param router gives the next hop for a packet's label
 * @param rules the node's rules for data, if it is an adversary
 * @param watched whether an adversary may be in range
 */
record ForwardingNode(
    NodeId id,
    Function<Label, Optional<NodeId>> router,
    boolean hostile,
    List<Rule> rules,
    boolean watched,
    Map<NodeId, LinkQueue> queues) {}
