package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A protocol's TLA+ model on one network: what TLC is to check, and how to read the outcome. */
public interface Specification {

  Model model(Bounds bounds);

  /** The assumptions that a search makes about adversaries at these nodes, in words. */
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

  /**
   * Sums up a search's witnesses: the outcomes, such as accepted routes, which show that the
   * protocol can still do its job.
   */
  default String witnessSummary(List<Value> witnesses) {
    return "The protocol still works: it can accept "
        + Words.count(Set.copyOf(witnesses).size(), "different route")
        + ".";
  }

  /** The properties that the search could not have found violated, each with the reason. */
  default Map<String, String> untested(List<Value> witnesses) {
    return Map.of();
  }

  /** Warnings about what the model leaves out, for the properties that were found to hold. */
  default List<String> caveats(List<String> holding) {
    return List.of();
  }
}
