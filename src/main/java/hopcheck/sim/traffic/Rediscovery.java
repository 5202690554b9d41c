package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.engine.World;
import hopcheck.harness.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Starts the route discoveries that are not in the scenario's timeline: the retries of 'repair on',
 * and one for TCP's acknowledgements whenever a discovery starts for its data.
 */
final class Rediscovery {
  /**
   * How long a source waits before it repeats a discovery. It waits twice as long after each try
   * that brings no route.
   *
   * @param givesUp whether the longest wait is the last, after which the data is dropped
   */
  private record Backoff(long firstWait, long longestWait, boolean givesUp) {}

  /** RFC 3561, 6.3: NET_TRAVERSAL_TIME is 2.8 s, and RREQ_RETRIES lets it double twice. */
  private static final Backoff AODV =
      new Backoff(Duration.ofMillis(2800).toNanos(), Duration.ofMillis(4 * 2800).toNanos(), true);

  /** The back-off of every protocol but AODV. Their papers give no rule. */
  private static final Backoff OTHERS =
      new Backoff(Duration.ofMillis(500).toNanos(), Duration.ofSeconds(10).toNanos(), false);

  /** RFC 3561's limit of ten in a second, for requests and for route errors. */
  static final long SHORTEST_GAP = Duration.ofMillis(100).toNanos();

  /**
   * The latest discovery between two ends.
   *
   * @param patience how long its source waits for a route
   * @param routesBefore the pair's {@code routesTaken} when the discovery started
   */
  private record Attempt(long start, long patience, long routesBefore) {
    long deadline() {
      return EventQueue.later(start, patience);
    }
  }

  private final World<?> world;
  private final EventQueue events;
  private final Consumer<EndPair> onUnreachable;
  private final Map<EndPair, Attempt> attempts = new HashMap<>();

  /** When each pair's next try is planned for. */
  private final Map<EndPair, Long> planned = new HashMap<>();

  /** {@code onUnreachable} is called when a source gives up looking for a route. */
  Rediscovery(World<?> world, EventQueue events, Consumer<EndPair> onUnreachable) {
    this.world = world;
    this.events = events;
    this.onUnreachable = onUnreachable;
  }

  /** Notes a discovery, whoever has started it. */
  void begun(EndPair pair) {
    Attempt last = attempts.get(pair);
    Backoff backoff = backoff(pair);
    long patience = backoff.firstWait();
    if (last != null
        && last.routesBefore() == pair.routesTaken
        && (!backoff.givesUp() || events.now() <= last.deadline())) {
      patience = Math.min(backoff.longestWait(), 2 * last.patience());
    }
    attempts.put(pair, new Attempt(events.now(), patience, pair.routesTaken));
  }

  /** Starts a discovery at the current time, unless the pair gets another at that same time. */
  void alongside(EndPair pair) {
    events.after(
        0,
        () -> {
          Attempt last = attempts.get(pair);
          if (last == null || last.start() < events.now()) {
            discover(pair);
          }
        });
  }

  /** Looks for a route as soon as the back-off allows, and again for as long as packets wait. */
  void seek(EndPair pair) {
    long due = due(pair);
    if (due < planned.getOrDefault(pair, Long.MAX_VALUE)) {
      planned.put(pair, due);
      events.after(due - events.now(), () -> tryAt(due, pair));
    }
  }

  private void tryAt(long time, EndPair pair) {
    if (!planned.remove(pair, time) || pair.route != null) {
      return;
    }
    if (hasFailedLastTry(pair)) {
      attempts.remove(pair);
      onUnreachable.accept(pair);
      return;
    }
    boolean wanted = pair.waiting > 0 || time < pair.busyUntil;
    boolean isDue = due(pair) == time;
    if (wanted && isDue) {
      discover(pair);
    }
    if (pair.waiting > 0 || (wanted && !isDue)) {
      seek(pair);
    }
  }

  private boolean hasFailedLastTry(EndPair pair) {
    Attempt last = attempts.get(pair);
    return backoff(pair).givesUp()
        && last != null
        && last.routesBefore() == pair.routesTaken
        && last.patience() == backoff(pair).longestWait()
        && last.deadline() == events.now();
  }

  private static Backoff backoff(EndPair pair) {
    return pair.source.table() == null ? OTHERS : AODV;
  }

  private long due(EndPair pair) {
    Attempt last = attempts.get(pair);
    if (last == null) {
      return events.now();
    }
    long wait = last.routesBefore() == pair.routesTaken ? last.patience() : SHORTEST_GAP;
    return Math.max(events.now(), EventQueue.later(last.start(), wait));
  }

  private void discover(EndPair pair) {
    world.happen(new Step.Discover(pair.source.id(), pair.target.id()));
  }
}
