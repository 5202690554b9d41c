package hopcheck.sim;

import hopcheck.protocol.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Variable timers[v]: one node's timers, in the order set. */
final class Timers {
  private record Alarm(long due, Node.Timer timer) {}

  private final List<Alarm> alarms = new ArrayList<>(1);

  /** Operator SetTimer. Returns whether this timer stands. */
  boolean set(long due, Node.Timer timer) {
    for (Alarm alarm : alarms) {
      if (alarm.due() <= due && alarm.timer().key().equals(timer.key())) {
        return false;
      }
    }
    cancel(timer);
    return alarms.add(new Alarm(due, timer));
  }

  void cancel(Node.Timer timer) {
    alarms.removeIf(alarm -> alarm.timer().key().equals(timer.key()));
  }

  boolean isSet() {
    return !alarms.isEmpty();
  }

  boolean isSetFor(long time) {
    return indexOf(time) >= 0;
  }

  Optional<Node.Timer> take(long now) {
    int index = indexOf(now);
    return index < 0 ? Optional.empty() : Optional.of(alarms.remove(index).timer());
  }

  private int indexOf(long time) {
    for (int i = 0; i < alarms.size(); i++) {
      if (alarms.get(i).due() == time) {
        return i;
      }
    }
    return -1;
  }
}
