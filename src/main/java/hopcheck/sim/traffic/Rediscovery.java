package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.engine.World;
import hopcheck.harness.Step;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Starts the discoveries that the timeline does not have: those of 'repair on', and the one that
 * finds TCP's way back whenever its way there is sought.
 */
final class Rediscovery {
  /** A source waits this long for a route, and twice as long after each try that brings none. */
  private static final long FIRST_WAIT = Duration.ofMillis(500).toNanos();

  private static final long LONGEST_WAIT = Duration.ofSeconds(10).toNanos();

  /** RFC 3561's limit of ten in a second, for requests and for route errors. */
  static final long SHORTEST_GAP = Duration.ofMillis(100).toNanos();

  /**
   * The latest discovery between two ends.
   *
   * @param patience how long its source waits for a route
   * @param routesBefore how many routes the ends had had by its start
   */
  private record Attempt(long start, long patience, long routesBefore) {}

  private final World<?> world;
  private final EventQueue events;
  private final Map<EndPair, Attempt> attempts = new HashMap<>();

  /** When each pair's next try is planned for. */
  private final Map<EndPair, Long> planned = new HashMap<>();

  Rediscovery(World<?> world, EventQueue events) {
    this.world = world;
    this.events = events;
  }

  /** Notes a discovery, whoever has started it. */
  void begun(EndPair pair) {
    Attempt last = attempts.get(pair);
    long patience =
        last != null && last.routesBefore() == pair.routesTaken
            ? Math.min(LONGEST_WAIT, 2 * last.patience())
            : FIRST_WAIT;
    attempts.put(pair, new Attempt(events.now(), patience, pair.routesTaken));
  }

  /** Starts a discovery at this moment, unless another has done so by then. */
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
    boolean wanted = pair.waiting > 0 || time < pair.busyUntil;
    boolean isDue = due(pair) == time;
    if (wanted && isDue) {
      discover(pair);
    }
    if (pair.waiting > 0 || (wanted && !isDue)) {
      seek(pair);
    }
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
