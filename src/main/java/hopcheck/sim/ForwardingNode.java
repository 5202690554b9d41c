package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.Node;
import hopcheck.scenario.Rule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A node as data sees it.
 *
 * @param rules an adversary's, for data
 * @param watched whether an adversary may be in range
 */
record ForwardingNode(
    NodeId id,
    Function<Node.Label, Optional<NodeId>> router,
    boolean hostile,
    List<Rule> rules,
    boolean watched,
    Map<NodeId, LinkQueue> queues) {}
