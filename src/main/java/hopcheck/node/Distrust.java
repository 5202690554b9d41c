package hopcheck.node;

import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;

/**
 * How much the nodes are distrusted, for a routing protocol that runs beside flow conservation.
 *
 * @param weight what one level of distrust counts for
 */
public record Distrust(BigDecimal weight, Map<NodeId, Long> levels) {

  /** The level of distrust in a node, times the weight. */
  public BigDecimal in(NodeId node) {
    return weight.multiply(BigDecimal.valueOf(levels.getOrDefault(node, 0L)));
  }

  /** Divides a value by 1 plus the weighted distrust in a node. */
  public BigDecimal discount(BigDecimal value, NodeId node) {
    return value.divide(in(node).add(BigDecimal.ONE), MathContext.DECIMAL32);
  }
}
