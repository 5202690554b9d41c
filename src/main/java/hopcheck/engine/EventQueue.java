package hopcheck.engine;

import hopcheck.result.NoVerdict;
import hopcheck.scenario.Flow;
import hopcheck.text.Words;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** A discrete-event scheduler, in nanoseconds. Simultaneous events run in the order planned. */
public final class EventQueue {
  private static final class Event implements Comparable<Event> {
    final long time;
    final long order;
    final Runnable action;

    /** The event that was planned right after this one, if it is for the same time. */
    @Nullable Event follower;

    Event(long time, long order, Runnable action) {
      this.time = time;
      this.order = order;
      this.action = action;
    }

    @Override
    public int compareTo(Event other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
    }
  }

  private static final long MOST_EVENTS = 50_000_000;

  // Two kinds of event stay out of the heap, to keep it small. Those planned in order of time go in
  // inOrder. Those planned in a row for one time, like a broadcast's arrivals, are chained as
  // followers.
  private final PriorityQueue<Event> heap = new PriorityQueue<>();
  private final Deque<Event> inOrder = new ArrayDeque<>();
  private @Nullable Event follower;

  /** The event that was planned last, until it happens. */
  private @Nullable Event latest;

  private long now;
  private long planned;
  private long dataEvents;

  public long now() {
    return now;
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
    plan(later(now, nanos), action);
  }

  /**
   * Plans a data-plane event for a given time. Such events have a larger limit of their own, as
   * they are many and cannot go on for ever.
   */
  public void data(long time, Runnable action) {
    if (++dataEvents > Flow.MOST_EVENTS) {
      throw new NoVerdict("the data has taken " + Words.count(Flow.MOST_EVENTS, "event"));
    }
    plan(time, action);
  }

  private void plan(long time, Runnable action) {
    Event event = new Event(time, planned++, action);
    if (latest != null && latest.time == time) {
      latest.follower = event;
    } else if (inOrder.isEmpty() || inOrder.getLast().time <= time) {
      inOrder.add(event);
    } else {
      heap.add(event);
    }
    latest = event;
  }

  /** Runs the earliest event. Returns false if none is left. */
  boolean runNext() {
    Event event = follower != null ? follower : takeEarliest();
    if (event == null) {
      return false;
    }
    follower = event.follower;
    if (event.order == planned - 1) {
      latest = null;
    }
    now = event.time;
    event.action.run();
    return true;
  }

  private @Nullable Event takeEarliest() {
    Event listed = inOrder.peek();
    Event heaped = heap.peek();
    return heaped == null || (listed != null && listed.compareTo(heaped) < 0)
        ? inOrder.poll()
        : heap.poll();
  }

  public void runOut() {
    while (runNext()) {
      // runNext does the work.
    }
  }
}
