package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Provable;
import hopcheck.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Proves properties for every network, any metrics, and any number of packets and discoveries. It
 * starts from a step that accepts a bad route, and adds to that {@link History} until the solver
 * finds it impossible. Only the length of a list is bounded.
 *
 * <p>A failed proof shows nothing, as a history may be possible in the formula and in no run.
 */
final class Proof implements AutoCloseable {
  /** The limit on Z3's work for one question, in its own steps. */
  private static final int EFFORT = 60_000_000;

  /**
   * A packet crosses the route twice, and each of its items may have a term and a fact to explain.
   */
  private static final int STEPS_FOR_AN_ITEM = 5;

  private final Z3 z3;
  private final History history;
  private final Map<String, Formula> violations;
  private final int mostSteps;

  Proof(Scenario scenario, Provable protocol, AnyNetwork.Shape shape, int room, Deadline deadline) {
    this.z3 = new Z3(deadline, Z3.Arithmetic.LINEAR);
    this.history = new History(scenario, protocol, shape, room, z3::add);
    this.violations = history.route().violations(scenario);
    this.mostSteps = STEPS_FOR_AN_ITEM * (room + 1);
  }

  boolean proves(String property) {
    return violations.containsKey(property) && rulesOut(violations.get(property));
  }

  /** Whether the module defines every step that a correct node can come to. */
  boolean provesDefined() {
    return rulesOut(history.isUndefined());
  }

  private boolean rulesOut(Formula goal) {
    Formula asked = Sort.BOOLEAN.unknown("goal");
    z3.add(asked.implies(goal));
    int most = history.size() + mostSteps;
    while (history.size() <= most) {
      long t0 = System.nanoTime();
      Optional<Solution> found = z3.solve(List.of(asked), EFFORT);
      if (System.getenv("PD") != null)
        System.err.println(
            "steps "
                + history.size()
                + " "
                + found.isPresent()
                + " "
                + (System.nanoTime() - t0) / 1000000);
      if (found.isEmpty()) {
        return !z3.gaveUp();
      }
      boolean terms = history.answer(History.Topic.TERM, found.get());
      if (!history.answer(History.Topic.SENDER, found.get())
          && !terms
          && !history.answer(History.Topic.FACT, found.get())) {
        return false;
      }
    }
    return false;
  }

  @Override
  public void close() {
    z3.close();
  }
}
