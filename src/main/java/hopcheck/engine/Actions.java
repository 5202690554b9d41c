package hopcheck.engine;

import hopcheck.scenario.Rule;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Plays the actions of an adversary's rule, for any kind of packet. */
public final class Actions {
  /** Does something after so many nanoseconds. */
  public interface Later {
    void after(long nanos, Runnable action);
  }

  private Actions() {}

  /**
   * Plays the actions in order, and then what comes afterwards. A drop ends the rule, and skips
   * that too.
   */
  public static void play(
      List<Rule.Action> actions,
      RandomGenerator random,
      Later later,
      Consumer<Rule.Drop> dropped,
      Consumer<Rule.Send> send,
      Runnable afterwards) {
    for (int i = 0; i < actions.size(); i++) {
      Rule.Action action = actions.get(i);
      if (action instanceof Rule.Delay delay) {
        List<Rule.Action> rest = actions.subList(i + 1, actions.size());
        later.after(
            delay.time().toNanos(), () -> play(rest, random, later, dropped, send, afterwards));
        return;
      } else if (action instanceof Rule.Send sending) {
        send.accept(sending);
      } else if (random.nextDouble() < ((Rule.Drop) action).share().doubleValue()) {
        dropped.accept((Rule.Drop) action);
        return;
      }
    }
    afterwards.run();
  }
}
