package hopcheck.harness;

import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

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

  /** The path that a reply lists, given the reply as the model has it. Operator Route. */
  public static List<NodeId> listedIn(Value reply) {
    return Stream.of(
            List.of(reply.get("source")),
            reply.get("nodes").elements(),
            List.of(reply.get("target")))
        .flatMap(List::stream)
        .map(Value::node)
        .toList();
  }
}
