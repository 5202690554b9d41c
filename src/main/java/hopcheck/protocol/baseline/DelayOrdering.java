package hopcheck.protocol.baseline;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Query;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Delay-ordered discovery inside AODV: section 5.2 of Gerharz, de Waal and Martini. A node holds a
 * request for a time that depends on its last link alone, so no packet changes.
 *
 * @param waits how long a request is held that has come over a link
 * @param legacy the nodes that do not wait
 * @param refine section 6: the source first sends a request that nobody holds, and after this time
 *     one that nodes do hold. The second has an even query number
 */
public record DelayOrdering(
    Function<Arc, Duration> waits, Set<NodeId> legacy, Optional<Duration> refine) {
  /** Operator Holds. */
  boolean holds(NodeId node, Query query) {
    return !legacy.contains(node) && (refine.isEmpty() || query.number() % 2 == 0);
  }
}
