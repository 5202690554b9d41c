package hopcheck.scenario;

import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.math.BigDecimal;
import java.util.List;

/** What should come of a scenario. */
public sealed interface Expectation {
  record OfProperty(String property, boolean holds) implements Expectation {}

  record HasRoute(List<NodeId> path) implements Expectation {}

  /** This route is not accepted or, if the path is empty, no route is. */
  record NoRoute(List<NodeId> path) implements Expectation {}

  record Rejects(NodeId node, PacketKind kind, String check) implements Expectation {}

  record Compares(Figure figure, String comparison, BigDecimal value) implements Expectation {
    public boolean isMetBy(BigDecimal actual) {
      int order = actual.compareTo(value);
      return comparison.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
    }
  }
}
