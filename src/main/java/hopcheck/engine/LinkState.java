package hopcheck.engine;

import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Which links are down. The cost of a change does not grow with their number, which is large when
 * nodes move.
 */
final class LinkState {
  private final Network network;
  private final Set<Arc> down;

  /** For each link that has gone down, the number of the latest change that did that. */
  private final Map<Arc, Long> wentDown = new HashMap<>();

  private final Map<NodeId, List<NodeId>> inRange = new HashMap<>();
  private long changes;

  LinkState(Network network, Set<Arc> down) {
    this.network = network;
    this.down = new HashSet<>(down);
  }

  void apply(Step.LinkChange change) {
    changes++;
    for (Arc arc : change.arcs(network)) {
      inRange.computeIfPresent(arc.from(), (from, known) -> changed(known, arc.to(), change.up()));
      if (change.up()) {
        down.remove(arc);
      } else if (down.add(arc)) {
        wentDown.put(arc, changes);
      }
    }
  }

  /**
   * A sorted copy of the list, with a node added or removed. The original must not change, as past
   * transitions hold it as their audience.
   */
  private static List<NodeId> changed(List<NodeId> neighbours, NodeId node, boolean present) {
    List<NodeId> copy = new ArrayList<>(neighbours);
    int index = Collections.binarySearch(copy, node);
    if (present && index < 0) {
      copy.add(-index - 1, node);
    } else if (!present && index >= 0) {
      copy.remove(index);
    }
    return List.copyOf(copy);
  }

  /** A view of the links that are down, which follows each change. */
  Set<Arc> down() {
    return Collections.unmodifiableSet(down);
  }

  boolean isDown(Arc arc) {
    return down.contains(arc);
  }

  List<NodeId> inRange(NodeId node) {
    return down.isEmpty()
        ? network.neighbours(node)
        : inRange.computeIfAbsent(
            node,
            from ->
                network.neighbours(from).stream()
                    .filter(to -> !isDown(new Arc(from, to)))
                    .toList());
  }

  /** A predicate: whether a link exists, and has been up at some moment since this call. */
  Predicate<Arc> upFromNowOn() {
    long start = changes;
    return arc -> network.has(arc) && (!isDown(arc) || wentDown.getOrDefault(arc, 0L) > start);
  }
}
