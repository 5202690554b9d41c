package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A packet's query and NodeList, which runs from the source's side: spec/SourceRoute.tla. */
public interface SourceRoute extends Node.Label {
  String LOOP_FREEDOM = "loop-freedom";
  String FRESHNESS = "freshness";

  /** The guard that refuses a reply whose route does not have this node. */
  String OFF_ROUTE = "off-route";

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

  default NodeId successorOf(NodeId node) {
    int links = linksBefore(node);
    return links < nodes().size() ? nodes().get(links) : target();
  }

  default NodeId predecessorOf(NodeId node) {
    return predecessorAt(linksBefore(node));
  }

  /** Data follows the list that it carries. */
  default Optional<NodeId> nextFor(NodeId node) {
    return linksBefore(node) < 0 ? Optional.empty() : Optional.of(successorOf(node));
  }

  /** Where an adversary sends a reply: on its way, or to the source if it has no place in it. */
  default NodeId backFrom(NodeId node) {
    return linksBefore(node) > 0 ? predecessorOf(node) : source();
  }

  /** Whether the source, the NodeList and this node are all different. */
  default boolean isDistinctWith(NodeId node) {
    List<NodeId> nodes = nodes();
    if (linksBefore(node) >= 0 || nodes.contains(source())) {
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

  /** Operators IsLoopFree and IsFresh: for each that the route violates, why. */
  default Map<String, String> faults(Network network, Predicate<Arc> wasUp) {
    Map<String, String> faults = new LinkedHashMap<>();
    Set<NodeId> visited = new HashSet<>();
    route().stream()
        .filter(node -> !visited.add(node))
        .findFirst()
        .ifPresent(
            node ->
                faults.put(
                    LOOP_FREEDOM, "the route visits " + network.path(List.of(node)) + " twice"));
    links(route()).stream()
        .filter(wasUp.negate())
        .findFirst()
        .ifPresent(link -> faults.put(FRESHNESS, stale(link, network)));
    return faults;
  }

  /** Operator Route, for a record of the model. */
  static List<NodeId> listedIn(Value reply) {
    return Stream.of(
            List.of(reply.get("source")),
            reply.get("nodes").elements(),
            List.of(reply.get("target")))
        .flatMap(List::stream)
        .map(Value::node)
        .toList();
  }

  static List<Arc> links(List<NodeId> path) {
    return IntStream.range(1, path.size())
        .mapToObj(i -> new Arc(path.get(i - 1), path.get(i)))
        .toList();
  }

  private static String stale(Arc link, Network network) {
    String name = network.path(List.of(link.from(), link.to()));
    return network.has(link)
        ? "the link " + name + " was down throughout the discovery"
        : "there is no link " + name;
  }

  private NodeId predecessorAt(int links) {
    return links == 1 ? source() : nodes().get(links - 2);
  }
}
