package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import java.util.List;

/**
 * What a packet says: its query, NodeList and MetricList. Both lists run from the source's side, in
 * a reply too, where the paper reverses them, and metric i belongs to the link that leads to node
 * i.
 */
public record Claim(Query query, List<NodeId> nodes, List<Long> metrics) implements SourceRoute {
  public Claim {
    nodes = List.copyOf(nodes);
    metrics = List.copyOf(metrics);
  }

  /**
   * Operator Extended: the request as a node relays it, with the metric of the link that it came
   * over.
   */
  public Claim extended(NodeId node, long metric) {
    return new Claim(query, append(nodes, node), append(metrics, metric));
  }

  /** The reply's lists, which add the last link's metric but not the destination. */
  public Claim answered(long lastMetric) {
    return new Claim(query, nodes, append(metrics, lastMetric));
  }

  /** The start of both lists, up to so many links from the source. */
  public Claim prefix(int links) {
    if (links == 0) {
      return new Claim(query, List.of(), List.of());
    }
    return new Claim(
        query,
        nodes.subList(0, Math.min(links, nodes.size())),
        metrics.subList(0, Math.min(links, metrics.size())));
  }

  @SuppressWarnings("unchecked") // Every item is a T. An array of Object is the fastest to copy.
  private static <T> List<T> append(List<T> list, T item) {
    Object[] longer = new Object[list.size() + 1];
    for (int i = 0; i < list.size(); i++) {
      longer[i] = list.get(i);
    }
    longer[list.size()] = item;
    return (List<T>) List.of(longer);
  }
}
