package hopcheck.harness.conservation;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.node.Trail;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The return paths for one-way links. A node that sends data over such a link needs the receiver's
 * advertisements, so other nodes pass those on, as section 4 of the paper allows.
 */
final class Detours {
  private final Network network;

  /** For each one-way link, a path of fewest hops from its receiver back to its sender, if any. */
  private final Map<Arc, List<NodeId>> paths = new HashMap<>();

  private final Map<NodeId, List<List<NodeId>>> byStart = new HashMap<>();

  Detours(Network network) {
    this.network = network;
    for (Arc link : network.arcs().keySet()) {
      if (!network.has(link.reversed())) {
        shortestPath(link.to(), link.from())
            .ifPresent(
                path -> {
                  paths.put(link, path);
                  byStart.computeIfAbsent(link.to(), start -> new ArrayList<>()).add(path);
                });
      }
    }
  }

  /** The paths along which a node's advertisements are passed on. */
  List<List<NodeId>> from(NodeId node) {
    return byStart.getOrDefault(node, List.of());
  }

  boolean exists(Arc link) {
    return paths.containsKey(link);
  }

  /** Whether no advertisement can ever get from the link's receiver back to its sender. */
  boolean isDeadEnd(Arc link) {
    return !exists(link) && !network.has(link.reversed());
  }

  /** The latency of a one-way link's return path in nanoseconds, or 0 if it has none. */
  long latency(Arc link) {
    return SourceRoute.links(paths.getOrDefault(link, List.of())).stream()
        .mapToLong(network::latencyNanos)
        .sum();
  }

  private Optional<List<NodeId>> shortestPath(NodeId start, NodeId end) {
    Set<NodeId> reached = new HashSet<>(Set.of(start));
    Deque<Trail> frontier = new ArrayDeque<>(List.of(Trail.from(start)));
    for (Trail trail = frontier.poll(); trail != null; trail = frontier.poll()) {
      if (trail.last().equals(end)) {
        return Optional.of(trail.nodes());
      }
      for (NodeId next : network.neighbours(trail.last())) {
        if (reached.add(next)) {
          frontier.add(trail.then(next));
        }
      }
    }
    return Optional.empty();
  }
}
