package hopcheck.engine;

import hopcheck.scenario.Rule;
import java.util.List;
import java.util.random.RandomGenerator;

/** Plays the actions of an adversary's rule, for any kind of packet. */
public interface Actions {
  /** Does something after so many nanoseconds. */
  void after(long nanos, Runnable action);

  void send(Rule.Send send);

  default void drop(Rule.Drop drop) {}

  default void keep(String name) {}

  /**
   * Plays the actions in order, and then runs {@code afterwards}. A drop ends the rule, and skips
   * {@code afterwards} too.
   */
  default void play(List<Rule.Action> actions, RandomGenerator random, Runnable afterwards) {
    for (int i = 0; i < actions.size(); i++) {
      Rule.Action action = actions.get(i);
      if (action instanceof Rule.Delay delay) {
        List<Rule.Action> rest = actions.subList(i + 1, actions.size());
        after(delay.time().toNanos(), () -> play(rest, random, afterwards));
        return;
      } else if (action instanceof Rule.Send sending) {
        send(sending);
      } else if (action instanceof Rule.Keep keeping) {
        keep(keeping.name());
      } else if (action instanceof Rule.Drop dropping
          && random.nextDouble() < dropping.share().doubleValue()) {
        drop(dropping);
        return;
      }
    }
    afterwards.run();
  }
}
