package hopcheck.harness;

import hopcheck.network.NodeId;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A run in progress, as seen by the observers that record it, narrate it or collect its figures.
 */
public interface Execution {
  /** The observer is told of each step from now on. */
  void observe(Consumer<Transition> observer);

  /**
   * The observer is told, in words, of each adversary rule that fires. Firing is not a step, but
   * each packet that the rule sends is.
   */
  default void observeRules(BiConsumer<NodeId, String> observer) {}

  Deployment deployment();

  PropertyMonitor<?> monitor();

  boolean isCorrect(NodeId node);

  /** A correct node's state as a model value, to compare with TLA+ operator Observed. */
  Value.Fields state(NodeId node);

  /** The step that has been taken, as the model has it. */
  Value.Fields toModel(Transition taken);

  /** The time, if this run keeps any. */
  default Optional<Duration> time() {
    return Optional.empty();
  }

  /** The cryptographic operations and table entries of the correct nodes so far, by kind. */
  default Map<Cost, Long> costs() {
    return Map.of();
  }

  /** The adversaries that have sent something which 'independence strict' would have ruled out. */
  default List<NodeId> notStrict() {
    return List.of();
  }
}
