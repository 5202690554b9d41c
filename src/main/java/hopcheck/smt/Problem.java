package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.network.Network;
import hopcheck.result.NoVerdict;
import hopcheck.scenario.OwnProperty;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** One instance's formula, loaded into the solver and ready for questions about its runs. */
final class Problem implements AutoCloseable {
  /** The limit on Z3's work for one preference, in its own steps. */
  private static final int EFFORT_FOR_A_PREFERENCE = 3_000_000;

  private static final int MOST_RULED_OUT = 30;

  final Runs formula;
  private final Map<String, Formula> violations;

  private final Z3 z3;

  /**
   * Whether to restart Z3 with new seeds. That helps where an adversary can mix several
   * discoveries, and can slow Z3 down elsewhere.
   */
  private final boolean restarts;

  private boolean gaveUp;

  Problem(Runs formula, Deadline deadline) {
    this.formula = formula;
    this.violations = formula.violations(formula.instance.scenario());

    this.restarts = !formula.adversaries.isEmpty() && formula.queries.asked().size() > 1;
    this.z3 = new Z3(deadline);
    formula.facts.forEach(z3::add);
  }

  /** The accepted route violates a property. */
  Formula violation(String property) {
    return Objects.requireNonNull(violations.get(property));
  }

  void add(Formula fact) {
    z3.add(fact);
  }

  /** Any solution in which the goal holds. Adds {@link Runs#refinements} until one breaks none. */
  Optional<Solution> solve(List<Formula> goal, int effort) {
    while (true) {
      Optional<Solution> solution =
          effort == Z3.ANY_EFFORT && restarts ? z3.solveWithRestarts(goal) : z3.solve(goal, effort);
      List<Formula> refinements = solution.map(formula::refinements).orElse(List.of());
      if (refinements.isEmpty()) {
        return solution;
      }
      refinements.forEach(z3::add);
    }
  }

  /**
   * A run that meets the goal in the Java too, if there is one. A solution that does not replay is
   * ruled out, and the search goes on.
   *
   * @param minimal whether to make the run as short and plain as it can be, which takes longer
   * @param effort a limit on Z3's work. With a limit, there may be a run even if none is found
   */
  Optional<FoundRun> find(Goal goal, boolean minimal, int effort) {
    List<Formula> wanted = new ArrayList<>(List.of(goal.condition().apply(this)));
    PlainPackets plain = new PlainPackets(formula);
    boolean needsCare = false;
    List<NoVerdict> doubts = new ArrayList<>();
    while (doubts.size() < MOST_RULED_OUT) {
      Optional<Solution> found = solve(wanted, effort);
      if (found.isEmpty()) {
        break;
      }
      Solution solution =
          preferred(
              found.get(),
              wanted,
              minimal
                  ? plain.preferences()
                  : Stream.concat(
                          Stream.of(needsCare ? plain.areWellTyped() : Formula.TRUE),
                          plain.roundMetrics().stream())
                      .toList());
      Network network = formula.links.read(solution, formula.setup.metrics().unit());
      Behaviour behaviour = new Behaviour(formula, solution, formula.instance.on(network));
      FoundRun run = new FoundRun(formula.instance, network, behaviour.steps());
      try {
        goal.confirm().accept(run);
        return Optional.of(run);
      } catch (NoVerdict e) {
        if (!minimal && !needsCare) {
          needsCare = true;
        } else if (behaviour.hasTies()) {
          add(behaviour.noTies());
        } else {
          doubts.add(e);
          wanted.add(Formula.not(behaviour.hasSameEvents()));
        }
      }
    }
    // Excluding a solution that did not replay may have excluded a real run too. So finding no run
    // after that proves nothing.
    gaveUp = z3.gaveUp() || !doubts.isEmpty();
    if (!doubts.isEmpty() && effort == Z3.ANY_EFFORT) {
      throw doubts.get(0);
    }
    return Optional.empty();
  }

  /** Whether the last search has ended with neither a run nor the knowledge that there is none. */
  boolean gaveUp() {
    return gaveUp;
  }

  String smtLib(List<String> properties) {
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
        ; hopcheck takes sat for an attack only once the Java has replayed it. It also adds facts
        ; as it goes, without which a question can be sat and the property still hold.
        ; There are several questions, so cvc5 needs its option -i.
        """
        + z3.smtLib(goals);
  }

  @Override
  public void close() {
    z3.close();
  }

  /** Tries the preferences in turn, and keeps each that is compatible with those kept before it. */
  private Solution preferred(Solution first, List<Formula> goal, List<Formula> preferences) {
    List<Formula> wanted = new ArrayList<>(goal);
    Solution best = first;
    for (Formula preference : preferences) {
      wanted.add(preference);
      if (!best.satisfies(preference)) {
        Optional<Solution> better = solve(wanted, EFFORT_FOR_A_PREFERENCE);
        best = better.orElse(best);
        if (better.isEmpty()) {
          wanted.remove(wanted.size() - 1);
        }
      }
    }
    return best;
  }
}
