package hopcheck.engine;

import hopcheck.node.Effect;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One node's timers, in the order set: variable timers[v] in spec/Timed.tla. */
public final class Timers<P> {
  private record Pending<P>(long due, Effect.SetTimer<P> timer) {}

  private final List<Pending<P>> pending = new ArrayList<>(1);

  /**
   * Sets a timer, as TLA+ operator WithTimer does. If one with the same key is due no later, that
   * one stays and the result is false.
   */
  public boolean set(long due, Effect.SetTimer<P> timer) {
    for (Pending<P> other : pending) {
      if (other.due() <= due && other.timer().key().equals(timer.key())) {
        return false;
      }
    }
    cancel(timer.key());
    return pending.add(new Pending<>(due, timer));
  }

  public void cancel(Object key) {
    pending.removeIf(other -> other.timer().key().equals(key));
  }

  boolean isSet() {
    return !pending.isEmpty();
  }

  boolean isSetFor(long time) {
    return pending.stream().anyMatch(other -> other.due() == time);
  }

  /** Removes and returns the first timer that is due at exactly this time. */
  public Optional<Effect.SetTimer<P>> take(long now) {
    for (int i = 0; i < pending.size(); i++) {
      if (pending.get(i).due() == now) {
        return Optional.of(pending.remove(i).timer());
      }
    }
    return Optional.empty();
  }
}
