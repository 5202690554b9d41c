package hopcheck.engine;

import hopcheck.harness.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The clock of a run by steps, and the steps that are planned for each time. */
final class Schedule {
  private final TreeMap<Long, List<Step>> planned = new TreeMap<>();
  private long now;

  long now() {
    return now;
  }

  void advanceTo(long time) {
    now = time;
  }

  void plan(long time, Step step) {
    planned.computeIfAbsent(time, t -> new ArrayList<>()).add(step);
  }

  Stream<Step> due(World<?> world) {
    return at(now, world);
  }

  /** When the next step is due. */
  OptionalLong deadline(World<?> world) {
    while (!planned.isEmpty() && at(planned.firstKey(), world).findAny().isEmpty()) {
      planned.pollFirstEntry();
    }
    return planned.isEmpty() ? OptionalLong.empty() : OptionalLong.of(planned.firstKey());
  }

  /** When a step that has been planned is due. */
  long timeOf(Step step, World<?> world) {
    return planned.keySet().stream()
        .filter(time -> at(time, world).anyMatch(step::equals))
        .findFirst()
        .orElseThrow();
  }

  void remove(Step step) {
    planned.getOrDefault(now, new ArrayList<>()).remove(step);
  }

  /**
   * The steps planned for a time. A timer that has since been moved leaves a stale step, which is
   * skipped.
   */
  private Stream<Step> at(long time, World<?> world) {
    return planned.getOrDefault(time, List.of()).stream()
        .filter(
            step -> !(step instanceof Step.Wake wake) || world.timers(wake.node()).isSetFor(time));
  }
}
