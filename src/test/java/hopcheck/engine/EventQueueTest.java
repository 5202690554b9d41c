package hopcheck.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class EventQueueTest {
  private record Planned(long time, int order) {}

  /** Each event plans the next few, so that planning and happening are mixed. */
  @Property(seed = "1", tries = 300)
  void eventsHappenByTimeAndThenInTheOrderPlanned(
      @ForAll List<List<@IntRange(max = 3) Integer>> delays) {
    EventQueue events = new EventQueue();
    List<Planned> planned = new ArrayList<>();
    List<Planned> happened = new ArrayList<>();
    planNext(events, delays.iterator(), planned, happened);
    events.runOut();
    planned.sort(Comparator.comparingLong(Planned::time).thenComparingInt(Planned::order));
    assertThat(happened).isEqualTo(planned);
  }

  private static void planNext(
      EventQueue events,
      Iterator<List<Integer>> delays,
      List<Planned> planned,
      List<Planned> happened) {
    for (int delay : delays.hasNext() ? delays.next() : List.<Integer>of()) {
      int order = planned.size();
      planned.add(new Planned(events.now() + delay, order));
      events.after(
          delay,
          () -> {
            happened.add(new Planned(events.now(), order));
            planNext(events, delays, planned, happened);
          });
    }
  }
}
