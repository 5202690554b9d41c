package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.module.Setup;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Proves properties for every network, any metrics, and any number of packets and discoveries. It
 * starts from a step that accepts a bad route, and adds the earlier steps that must have caused it
 * ({@link Causes}) until the solver finds them impossible. Only the length of a list is bounded.
 *
 * <p>A failed proof shows nothing, as a history may be possible in the formula and in no run.
 */
final class Proof implements AutoCloseable {
  /** The limit on Z3's work for one question, in its own steps. */
  private static final int EFFORT = 60_000_000;

  /**
   * How many steps a proof may add for each item of a list. A packet crosses the route twice, and
   * each hop may need a step for its sender, one for a term and one for a fact.
   */
  private static final int STEPS_FOR_AN_ITEM = 6;

  /**
   * How often a proof may ask which step stored a fact. Each answer raises as many questions again,
   * so a proof that needs many will not end.
   */
  private static final int MOST_FACTS = 3;

  private final Z3 z3;
  private final Causes history;
  private final Map<String, Formula> violations;
  private final List<Formula> lemmas = new ArrayList<>();
  private final Deadline deadline;
  private final int mostSteps;

  Proof(
      Scenario scenario,
      Setup protocol,
      AnyNetwork.LinkAssumptions shape,
      int room,
      Deadline deadline) {
    this.deadline = deadline;
    this.z3 = new Z3(deadline);
    this.history = new Causes(scenario, protocol, shape, room, z3::add);
    this.violations = history.violations();
    this.mostSteps = STEPS_FOR_AN_ITEM * (room + 1);
  }

  /**
   * Returns the properties that it can prove. It tries them from last to first, and each one proved
   * is a lemma for the rest.
   */
  List<String> proved(List<String> properties) {
    List<String> proved = new ArrayList<>();
    for (int i = properties.size() - 1; i >= 0; i--) {
      Formula violation = violations.get(properties.get(i));
      deadline.begin("proving " + properties.get(i));
      if (violation != null && rulesOut(violation)) {
        proved.add(properties.get(i));
        lemmas.add(Formula.not(violation));
      }
    }
    return proved;
  }

  /** The formula as it stands, with a question for each of these properties. */
  String smtLib(List<String> properties) {
    Map<String, Formula> goals = new LinkedHashMap<>();
    properties.forEach(
        property ->
            goals.put(
                "proof-" + (goals.size() + 1), Objects.requireNonNull(violations.get(property))));
    return "; Every run satisfies this formula. Each question asks for one that violates a property that has\n; been proved, so each must be unsat. cvc5 needs its option -i.\n"
        + z3.smtLib(goals);
  }

  /** Whether the module defines every step that a correct node can come to. */
  boolean provesDefined() {
    return rulesOut(history.isUndefined());
  }

  private boolean rulesOut(Formula goal) {
    Formula asked = Sort.BOOLEAN.unknown("goal");
    z3.add(asked.implies(Formula.and(goal, Formula.forAll(lemmas, lemma -> lemma))));
    int most = history.size() + mostSteps;
    int facts = 0;
    while (history.size() <= most) {

      Optional<Solution> found = z3.solve(List.of(asked), EFFORT);

      if (found.isEmpty()) {
        return !z3.gaveUp();
      }
      boolean terms = history.answer(Causes.Topic.TERM, found.get());
      if (!history.answer(Causes.Topic.SENDER, found.get())
          && !terms
          && (++facts > MOST_FACTS || !history.answer(Causes.Topic.FACT, found.get()))) {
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
