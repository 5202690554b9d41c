package hopcheck.engine;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Trail;
import hopcheck.text.Words;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Judges the property route-tables for one discovery: each table entry must match a real route.
 * TLA+ operator IsReal.
 */
final class RouteTables {
  private final Network network;
  private final Predicate<Arc> wasUp;

  /**
   * For each destination, the nodes known to have a path to it, with that path's hops. Those paths
   * pass only through nodes in the same map.
   */
  private final Map<NodeId, Map<NodeId, Integer>> known = new HashMap<>();

  RouteTables(Network network, Predicate<Arc> wasUp) {
    this.network = network;
    this.wasUp = wasUp;
  }

  /** Why a node's new table entry matches no real route, if it does not. */
  Optional<String> fault(NodeId node, Effect.Tabled<?> entry) {
    Map<NodeId, Integer> hopsFrom =
        known.computeIfAbsent(entry.to(), to -> new HashMap<>(Map.of(to, 0)));
    int most = entry.hops().orElse(Integer.MAX_VALUE);
    if (!wasUp.test(new Arc(node, entry.next()))) {
      return Optional.of(
          describe(node, entry) + "it has no link to " + network.format(entry.next()));
    }
    // In a flood each entry builds on the one before, so most need no search. Search only if the
    // next hop has no known path that is short enough, or if this node is nearer and so may lie on
    // that path.
    if (hopsFrom.getOrDefault(node, Integer.MAX_VALUE) < hopsFrom.getOrDefault(entry.next(), 0)
        || hopsFrom.getOrDefault(entry.next(), most) >= most) {
      List<NodeId> path = shortestPath(entry.next(), entry.to(), node);
      if (path.isEmpty() || path.size() > most) {
        return Optional.of(
            describe(node, entry)
                + (path.isEmpty()
                    ? "no path leads on from there"
                    : "the shortest such route has " + Words.count(path.size(), "hop")));
      }
      IntStream.range(0, path.size())
          .forEach(i -> hopsFrom.merge(path.get(i), path.size() - 1 - i, Math::min));
    }
    hopsFrom.merge(node, hopsFrom.getOrDefault(entry.next(), 0) + 1, Math::min);
    return Optional.empty();
  }

  private String describe(NodeId node, Effect.Tabled<?> entry) {
    String hops =
        entry.hops().isPresent() ? " of " + Words.count(entry.hops().getAsInt(), "hop") : "";
    return "%s has a route%s to %s by %s, but "
        .formatted(
            network.format(node), hops, network.format(entry.to()), network.format(entry.next()));
  }

  /** The shortest path that avoids a node. It is empty if every path crosses that node. */
  private List<NodeId> shortestPath(NodeId from, NodeId to, NodeId avoided) {
    Set<NodeId> reached = new HashSet<>(List.of(avoided, from));
    Deque<Trail> open = new ArrayDeque<>(List.of(Trail.from(from)));
    while (!open.isEmpty() && !open.element().last().equals(to)) {
      Trail trail = open.remove();
      for (NodeId next : network.neighbours(trail.last())) {
        if (wasUp.test(new Arc(trail.last(), next)) && reached.add(next)) {
          open.add(trail.then(next));
        }
      }
    }
    return open.isEmpty() ? List.of() : open.element().nodes();
  }
}
