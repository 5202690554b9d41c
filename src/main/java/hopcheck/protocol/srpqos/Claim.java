package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;
import hopcheck.protocol.Node;
import hopcheck.protocol.Query;
import hopcheck.protocol.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * What a packet says: its query, NodeList and MetricList. Both lists run from the source's side,
 * and metric i belongs to the link that leads to node i.
 */
record Claim(Query query, List<NodeId> nodes, List<Long> metrics) implements Node.Label {
  Claim {
    nodes = List.copyOf(nodes);
    metrics = List.copyOf(metrics);
  }

  NodeId source() {
    return query.source();
  }

  NodeId target() {
    return query.target();
  }

  /** The source, then the NodeList. */
  List<NodeId> upstream() {
    List<NodeId> upstream = new ArrayList<>(nodes);
    upstream.add(0, source());
    return upstream;
  }

  /** The whole path that a reply stands for. */
  List<NodeId> route() {
    return append(upstream(), target(), NodeId[]::new);
  }

  NodeId lastNode() {
    return nodes.isEmpty() ? source() : nodes.get(nodes.size() - 1);
  }

  /** How many links lie between the source and the node's first place, or -1 if it has none. */
  int linksBefore(NodeId node) {
    return upstream().indexOf(node);
  }

  NodeId successorOf(NodeId node) {
    return route().get(linksBefore(node) + 1);
  }

  /** Data follows the list that it carries. */
  Optional<NodeId> nextFor(NodeId node) {
    return linksBefore(node) < 0 ? Optional.empty() : Optional.of(successorOf(node));
  }

  NodeId predecessorOf(NodeId node) {
    return route().get(linksBefore(node) - 1);
  }

  Claim extended(NodeId node, long metric) {
    return new Claim(
        query, append(nodes, node, NodeId[]::new), append(metrics, metric, Long[]::new));
  }

  Claim answered(long lastMetric) {
    return new Claim(query, nodes, append(metrics, lastMetric, Long[]::new));
  }

  /** As much of the first links as the lists hold. */
  Claim prefix(int links) {
    return new Claim(
        query,
        nodes.subList(0, Math.min(links, nodes.size())),
        metrics.subList(0, Math.min(links, metrics.size())));
  }

  Value.Fields describe() {
    return query
        .describe()
        .with("nodes", Value.sequence(nodes, Value::of))
        .with("metrics", Value.sequence(metrics, level -> Value.of(level.longValue())));
  }

  private static <T> List<T> append(List<T> list, T item, IntFunction<T[]> array) {
    T[] longer = list.toArray(array.apply(list.size() + 1));
    longer[list.size()] = item;
    return List.of(longer);
  }
}
