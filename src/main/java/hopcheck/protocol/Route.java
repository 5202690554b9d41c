package hopcheck.protocol;

import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An accepted route, beside the truth.
 *
 * @param hops the length that the source believes
 * @param metric the metric that the source believes
 * @param actual the true metric, if all the links exist
 * @param violations for each property that the route violates, why
 */
public record Route(
    List<NodeId> path,
    int hops,
    BigDecimal metric,
    Optional<BigDecimal> actual,
    Map<String, String> violations) {
  /** For a protocol that makes no such promise. */
  public Route without(String property) {
    Map<String, String> others = new LinkedHashMap<>(violations);
    others.remove(property);
    return new Route(path, hops, metric, actual, others);
  }
}
