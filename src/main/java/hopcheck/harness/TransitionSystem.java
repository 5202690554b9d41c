package hopcheck.harness;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A protocol in one step-by-step run: the Java counterpart of its TLA+ model. Scripts of steps,
 * random runs, the shrinking of attacks and the replay of TLC's behaviours all work through this.
 */
public interface TransitionSystem {
  Execution execution();

  /** Takes a step, or says with a {@code BadValue} why it cannot and changes nothing. */
  void take(Step step);

  /** A cheap test before {@link #take}. If it returns false, that would refuse the step. */
  default boolean mayTake(Step step) {
    return true;
  }

  /** Tells the system which steps a user's script is about to take. */
  default void prepareFor(List<Step> script) {}

  /** Lets all that is under way happen, and ends the run. */
  default void finish() {}

  /** Takes random steps, with no built-in attack strategy, until the run ends. Returns them. */
  List<Step> playAtRandom(RandomGenerator random);

  /** Translates a step of the TLA+ model into this system's step. */
  Step fromModel(Value step);

  /** An example of each kind of step that the model has, against which a trace file is checked. */
  List<Value.Fields> exampleSteps();
}
