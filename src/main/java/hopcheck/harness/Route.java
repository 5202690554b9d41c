package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A route that a source has accepted: what the source believes about it, and what is true.
 *
 * @param hops the length that the source believes
 * @param metric the metric that the source believes
 * @param actual the true metric, if all the links exist
 * @param links each link of the path, in order
 * @param violations for each property that the route violates, why
 */
public record Route(
    List<NodeId> path,
    long hops,
    BigDecimal metric,
    Optional<BigDecimal> actual,
    List<Link> links,
    Map<String, String> violations) {
  public static final String LOOP_FREEDOM = "loop-freedom";
  public static final String FRESHNESS = "freshness";

  /** The properties of any route that lists its nodes. */
  public static final List<String> PROPERTIES = List.of(LOOP_FREEDOM, FRESHNESS);

  public static final String LENGTH = "length";
  public static final String TABLES = "route-tables";

  public static final String SINGLE_BROADCAST = "single-broadcast";

  /** The properties that need no definition in a protocol's module. */
  public static final List<String> JUDGED_BY_THE_ENGINE =
      List.of(LOOP_FREEDOM, FRESHNESS, LENGTH, TABLES);

  /**
   * One link of a route. It has metrics only in a protocol that measures links.
   *
   * @param exists whether the link has been up since the discovery began
   */
  public record Link(
      Arc arc, boolean exists, Optional<BigDecimal> believed, Optional<BigDecimal> actual) {}

  /** The links of a path, for a protocol that only counts them. */
  public static List<Link> unmeasured(List<NodeId> path, Predicate<Arc> exists) {
    return SourceRoute.links(path).stream()
        .map(arc -> new Link(arc, exists.test(arc), Optional.empty(), Optional.empty()))
        .toList();
  }

  /** Why the path violates loop-freedom or freshness, for each of the two that it does. */
  public static Map<String, String> faults(
      List<NodeId> path, Network network, Predicate<Arc> wasUp) {
    Map<String, String> faults = new LinkedHashMap<>();
    Set<NodeId> visited = new HashSet<>();
    for (NodeId node : path) {
      if (!visited.add(node)) {
        faults.putIfAbsent(LOOP_FREEDOM, "the route visits " + network.format(node) + " twice");
      }
    }
    for (Arc link : SourceRoute.links(path)) {
      if (!wasUp.test(link)) {
        String name = network.format(link);
        faults.putIfAbsent(
            FRESHNESS,
            network.has(link)
                ? "the link " + name + " was down throughout the discovery"
                : "there is no link " + name);
      }
    }
    return faults;
  }
}
