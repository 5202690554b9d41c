package hopcheck.engine;

import hopcheck.result.NoVerdict;
import hopcheck.scenario.Flow;
import hopcheck.text.Words;
import java.util.PriorityQueue;

/** A clock in nanoseconds, and what is due. Things due at one time happen in the order planned. */
public final class EventQueue {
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
  private long dataEvents;

  public long now() {
    return now;
  }

  public int size() {
    return entries.size();
  }

  public static long later(long time, long nanos) {
    if (time + nanos < 0) {
      throw new NoVerdict("the run has not settled after 292 years on its clock");
    }
    return time + nanos;
  }

  public void after(long nanos, Runnable action) {
    if (planned - dataEvents >= MOST_EVENTS) {
      throw new NoVerdict("the run has not settled after " + Words.count(MOST_EVENTS, "event"));
    }
    entries.add(new Entry(later(now, nanos), planned++, action));
  }

  /**
   * Plans an event of the data plane for a given time. Those have a larger limit, as they are many
   * and end by themselves.
   */
  public void data(long time, Runnable action) {
    if (++dataEvents > Flow.MOST_EVENTS) {
      throw new NoVerdict("the data has taken " + Words.count(Flow.MOST_EVENTS, "event"));
    }
    entries.add(new Entry(time, planned++, action));
  }

  /** Does the next thing, if there is one. */
  boolean runNext() {
    Entry entry = entries.poll();
    if (entry != null) {
      now = entry.time();
      entry.action().run();
    }
    return entry != null;
  }

  public void runOut() {
    while (!entries.isEmpty()) {
      runNext();
    }
  }
}
