package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.network.Arc;
import hopcheck.scenario.OwnProperty;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** One instance's formula, loaded into the solver and ready for questions about its runs. */
final class Problem<P> implements AutoCloseable {
  /** The limit on Z3's work for one preference, in its own steps. */
  private static final int EFFORT_FOR_A_PREFERENCE = 3_000_000;

  /** Above this many receptions, Z3's table of all pairs of times is too large. */
  private static final int MOST_TIMES_IN_A_TABLE = 1000;

  final Runs<P> formula;
  private final Map<String, Formula> violations;
  private final Deadline deadline;
  private final Z3 z3;

  /** Facts that Z3 gets only with the next question, since induction may leave none to ask. */
  private final List<Formula> pending;

  Problem(Runs<P> formula, Deadline deadline) {
    this.formula = formula;
    this.violations = formula.violations(formula.instance.scenario());
    this.deadline = deadline;
    this.z3 =
        new Z3(
            deadline,
            formula.hasMetrics() || formula.countReceptions() > MOST_TIMES_IN_A_TABLE
                ? Z3.Arithmetic.LINEAR
                : Z3.Arithmetic.ORDER);
    this.pending = new ArrayList<>(formula.facts);
  }

  /** The accepted route violates a property. */
  Formula violation(String property) {
    return Objects.requireNonNull(violations.get(property));
  }

  /**
   * The accepted route violates a property, and no correct node sends two frames of a kind. Most
   * attacks need no more, and such a run is far quicker to find.
   */
  Formula simpleViolation(String property) {
    return Formula.and(violation(property), formula.sendsOnce(formula::isCorrect));
  }

  void add(Formula fact) {
    pending.add(fact);
  }

  /** Returns the properties that induction proves, and keeps its lemmas for later questions. */
  Set<String> proveByInduction() {
    if (!(formula instanceof Discovery<?> handMade)) {
      return Set.of();
    }
    try (Induction<?> induction = new Induction<>(handMade, deadline)) {
      induction.prove();
      add(induction.fact());
      return induction.cleared(violations);
    }
  }

  /** Any solution in which the goal holds. Refines the formula until the model accepts one. */
  Optional<Solution> solve(List<Formula> goal, int effort) {
    load();
    while (true) {
      Optional<Solution> solution = z3.solve(goal, effort);
      List<Formula> refinements = solution.map(formula::refinements).orElse(List.of());
      if (refinements.isEmpty()) {
        return solution;
      }
      refinements.forEach(z3::add);
    }
  }

  /**
   * A run in which the goal holds, if there is one.
   *
   * @param minimal whether to make the run as short and plain as it can be, which takes longer
   * @param effort a limit on Z3's work. With a limit, there may be a run even if none is found
   */
  Optional<Run> find(Formula goal, boolean minimal, int effort) {
    Optional<Solution> first = solve(List.of(goal), effort);
    // If the solution needs two events at once, it is no run. It is then ruled out, so try again.
    return first.flatMap(
        solution -> simplified(solution, goal, minimal).or(() -> find(goal, minimal, effort)));
  }

  /** Whether the last question reached its limit on effort. */
  boolean gaveUp() {
    return z3.gaveUp();
  }

  String smtLib(List<String> properties) {
    load();
    Map<String, Formula> goals = new LinkedHashMap<>();
    // A name that the user chose might be SMT-LIB's syntax, so such a property goes by its number.
    List<String> own =
        formula.instance.scenario().ownProperties().stream().map(OwnProperty::name).toList();
    for (String property : properties) {
      goals.put(
          own.contains(property) ? "own-property-" + (own.indexOf(property) + 1) : property,
          violation(property));
    }
    return """
        ; Each question asks for a run that violates one property, so unsat means that it holds.
        ; hopcheck takes sat for an attack only once the Java has replayed it. For DV-SRP it also
        ; adds facts as it goes, without which length and loop-freedom can be sat and still hold.
        ; There are several questions, so cvc5 needs its option -i.
        """
        + z3.smtLib(goals);
  }

  @Override
  public void close() {
    z3.close();
  }

  private void load() {
    pending.forEach(z3::add);
    pending.clear();
  }

  /** Tries the preferences in turn, and keeps each that is compatible with those kept before it. */
  private Optional<Run> simplified(Solution first, Formula goal, boolean minimal) {
    List<Formula> wanted = new ArrayList<>(List.of(goal));
    Formula expressible =
        Formula.forAll(
            formula.transmissions,
            f ->
                formula.isCorrect(f.node)
                    ? Formula.TRUE
                    : f.happens.implies(formula.isExpressible(f)));
    // A run that no script can express still keeps the property from being cleared.
    Optional<Solution> plain =
        first.satisfies(expressible)
            ? Optional.of(first)
            : solve(List.of(goal, expressible), Z3.ANY_EFFORT);
    plain.ifPresent(found -> wanted.add(expressible));
    Solution best = plain.orElse(first);
    for (Formula preference : Preferences.of(formula)) {
      wanted.add(preference);
      if (!best.satisfies(preference)) {
        Optional<Solution> better =
            minimal ? solve(wanted, EFFORT_FOR_A_PREFERENCE) : Optional.empty();
        best = better.orElse(best);
        if (better.isEmpty()) {
          wanted.remove(wanted.size() - 1);
        }
      }
    }
    return withoutTies(best, wanted);
  }

  private Optional<Run> withoutTies(Solution solution, List<Formula> wanted) {
    Map<Arc, Integer> links = formula.links.read(solution);
    Behaviour<P> behaviour = new Behaviour<>(formula, solution, formula.instance.with(links));
    if (!behaviour.hasTies()) {
      return Optional.of(new Run(formula.instance, links, behaviour.steps()));
    }
    z3.add(behaviour.noTies());
    return solve(wanted, Z3.ANY_EFFORT).flatMap(next -> withoutTies(next, wanted));
  }
}
