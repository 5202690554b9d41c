package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;

/** A protocol's TLA+ on one network: what TLC is to check, and how to read the outcome. */
public interface Specification {

  Model model(Bounds bounds);

  /** What a search takes as given about adversaries at these nodes, in words. */
  default List<String> conditions(List<NodeId> adversaries) {
    return List.of();
  }

  /** Whether packets go everywhere, so that a search grows fast with the network. */
  default boolean floods() {
    return true;
  }

  /** Whether a search covers every order of delivery. */
  default boolean everyOrder() {
    return true;
  }

  /** Whether the model has a route's metric exactly, and not only its rounded logarithm. */
  default boolean hasExactMetrics() {
    return true;
  }

  /** How to make a search smaller, beyond the advice that goes for every protocol. */
  default List<String> advice() {
    return List.of();
  }

  /** Says what the witnesses of a search show: that the protocol can still do its job. */
  default String witnessSummary(List<Value> witnesses) {
    return "The protocol still works: it can accept "
        + Words.count(witnesses.size(), "different route")
        + ".";
  }

  /** For each property that none of these witnesses could have violated, why not. */
  default Map<String, String> untested(List<Value> witnesses) {
    return Map.of();
  }

  /** What the model leaves out that bears on these properties. */
  default List<String> caveats(List<String> holding) {
    return List.of();
  }
}
