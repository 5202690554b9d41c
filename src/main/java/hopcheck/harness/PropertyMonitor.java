package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;

/**
 * Judges one run by the protocol's properties. Unlike a node, it may see the whole run. Each map
 * that it returns gives the reason for each violated property.
 */
public interface PropertyMonitor<P> {
  /** Compares the route that a source has accepted with the truth. */
  default Optional<Route> accepted(P reply, History<P> history) {
    return Optional.empty();
  }

  /** Called when a correct node has sent a packet. */
  default Map<String, String> transmitted(NodeId sender, P packet) {
    return Map.of();
  }

  /** Called after each step in which the state of a correct node may have changed. */
  default Map<String, String> moved() {
    return Map.of();
  }

  /** Called when nothing more will happen. */
  default Map<String, String> settled() {
    return Map.of();
  }

  /** Orders the metrics of routes, the best first. */
  default Comparator<BigDecimal> preference() {
    return Comparator.naturalOrder();
  }

  /** Called at the end, with the fate of any data by its source and target. */
  default Findings findings(Map<Arc, DataFate> data) {
    return Findings.NONE;
  }
}
