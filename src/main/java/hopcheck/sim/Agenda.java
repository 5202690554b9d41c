package hopcheck.sim;

import hopcheck.text.Words;
import java.util.PriorityQueue;

/** A clock in nanoseconds, and what is due. Things due at one time happen in the order planned. */
final class Agenda {
  private record Entry(long time, long order, Runnable action) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
    }
  }

  private static final long MOST_EVENTS = 50_000_000;

  private final PriorityQueue<Entry> entries = new PriorityQueue<>();
  private long now;
  private long planned;

  long now() {
    return now;
  }

  void after(long nanos, Runnable action) {
    if (planned >= MOST_EVENTS || now + nanos < 0) {
      throw new NoVerdict("the run has not settled after " + Words.count(planned, "event"));
    }
    entries.add(new Entry(now + nanos, planned++, action));
  }

  void runOut() {
    for (Entry entry = entries.poll(); entry != null; entry = entries.poll()) {
      now = entry.time();
      entry.action().run();
    }
  }
}
