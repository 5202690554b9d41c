package hopcheck.smt;

import hopcheck.module.Repetition;
import hopcheck.module.Setup;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** How many packets of one kind a correct node of a module may send for one query, in a search. */
final class Slots {
  private static final int MOST_BROADCASTS = 4;
  private static final int MOST_ANSWERS = 8;
  private static final Duration PATIENCE = Duration.ofHours(1);

  /** A cache for {@link #of}, as a search builds many formulas of one module. */
  private static final Map<List<Object>, Integer> KNOWN = new ConcurrentHashMap<>();

  private Slots() {}

  /**
   * The most that the module can send, up to a bound. A module that relays one copy of a flood gets
   * one.
   */
  static int of(Scenario scenario, Setup setup, PacketKind kind) {
    // With a clock no frame can be left waiting, so a target may have to answer every neighbour.
    long answers =
        !scenario.deploy().timing().hasClock()
            ? 0
            : scenario.pairs().stream()
                .mapToLong(
                    ends ->
                        scenario.network().arcs().keySet().stream()
                            .filter(arc -> arc.to().equals(ends.to()))
                            .count())
                .max()
                .orElse(0);
    int most =
        kind.broadcast()
            ? MOST_BROADCASTS
            : Math.max(
                (int) Math.max(2, Math.min(MOST_ANSWERS, answers)),
                scenario.adversaries().stream().mapToInt(m -> m.limit(kind)).max().orElse(0));
    return KNOWN.computeIfAbsent(
        List.of(setup.module(), setup.settings(), scenario.settings(), kind, most),
        key -> {
          try (Deadline deadline = new Deadline(PATIENCE, line -> {});
              Z3 z3 = new Z3(deadline)) {
            int slots = 1;
            while (slots < most
                && z3.solveAlone(Repetition.canSend(setup, kind.name(), slots + 1)).isPresent()) {
              slots++;
            }
            return slots;
          }
        });
  }
}
