package hopcheck.node;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a packet that lists its route says: its query, and its NodeList, which is the relays in
 * order from the source's side.
 */
public interface SourceRoute extends Label {

  Query query();

  List<NodeId> nodes();

  default NodeId source() {
    return query().source();
  }

  default NodeId target() {
    return query().target();
  }

  /** The source, then the NodeList. */
  default List<NodeId> upstream() {
    List<NodeId> upstream = new ArrayList<>(nodes());
    upstream.add(0, source());
    return upstream;
  }

  /** The whole path that a reply stands for. */
  default List<NodeId> route() {
    List<NodeId> route = new ArrayList<>(upstream());
    route.add(target());
    return route;
  }

  /** The last relay in the list, or the source if the list is empty. */
  default NodeId lastNode() {
    return predecessorAt(nodes().size() + 1);
  }

  /** How many links lie between the source and the node's first place, or -1 if it has none. */
  default int linksBefore(NodeId node) {
    if (node.equals(source())) {
      return 0;
    }
    int index = nodes().indexOf(node);
    return index < 0 ? -1 : index + 1;
  }

  /** The next node towards the target. This node must be on the route. */
  default NodeId successorOf(NodeId node) {
    int links = linksBefore(node);
    return links < nodes().size() ? nodes().get(links) : target();
  }

  /** The next node towards the source. This node must be a relay on the route. */
  default NodeId predecessorOf(NodeId node) {
    return predecessorAt(linksBefore(node));
  }

  @Override
  default Optional<NodeId> nextFor(NodeId node) {
    return includes(node) ? Optional.of(successorOf(node)) : Optional.empty();
  }

  /** Whether the node is the source or one of the relays. */
  default boolean includes(NodeId node) {
    return linksBefore(node) >= 0;
  }

  /** Whether the source, the NodeList and this node are all different. */
  default boolean isDistinctWith(NodeId node) {
    List<NodeId> nodes = nodes();
    if (includes(node) || nodes.contains(source())) {
      return false;
    }
    // On a short list, comparing all pairs costs less than building a set.
    if (nodes.size() > 8) {
      return new HashSet<>(nodes).size() == nodes.size();
    }
    for (int i = 1; i < nodes.size(); i++) {
      if (nodes.indexOf(nodes.get(i)) < i) {
        return false;
      }
    }
    return true;
  }

  static List<Arc> links(List<NodeId> path) {
    return IntStream.range(1, path.size())
        .mapToObj(i -> new Arc(path.get(i - 1), path.get(i)))
        .toList();
  }

  private NodeId predecessorAt(int links) {
    return links == 1 ? source() : nodes().get(links - 2);
  }
}
