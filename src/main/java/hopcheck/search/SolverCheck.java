package hopcheck.search;

import hopcheck.result.Finding;
import hopcheck.result.NoVerdict;
import hopcheck.result.Verdict;
import hopcheck.scenario.Scenario;
import hopcheck.search.Engines.Engine;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.smt.Deadline;
import hopcheck.smt.SolverResult;
import hopcheck.smt.SolverSearch;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import hopcheck.tla.ModelTraces;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.Mismatch;
import hopcheck.trace.Trace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A check in which the solver searches, and TLC keeps it honest: TLC must accept each of its
 * attacks, and on a small network searches for itself what the solver has cleared.
 *
 * @param whole the scenario as written, whose searched part the solver takes
 */
record SolverCheck(Scenario whole, List<String> properties, Engines engines, TlcOptions options) {
  private static final String ADVICE =
      "Try a longer --timeout, a lower --max-hops, fewer adversaries, or the part of the network around the adversary. 'fuzz' searches large networks at random";

  CheckResult search(Trials trials, Consumer<Attack> found) {
    Scenario scenario = whole.searched();
    List<String> modelled = Modelled.among(properties, scenario);
    List<String> sought = modelled.stream().filter(p -> !trials.violates(p)).toList();
    SolverResult solver;
    try (Deadline deadline = new Deadline(options.timeLimit(), options.progress())) {
      solver =
          new SolverSearch(scenario, engines.solver())
              .run(
                  sought,
                  modelled.stream().filter(trials::violates).toList(),
                  deadline,
                  attack -> found.accept(confirmed(attack)));
    }
    List<Attack> attacks = new ArrayList<>(trials.attacks());
    attacks.addAll(solver.attacks());
    Optional<String> noVerdict =
        solver.noVerdict().map(why -> why.contains("ran out of") ? why + ". " + ADVICE : why);
    List<String> cleared = sought.stream().filter(solver.cleared()::contains).toList();
    Optional<CheckResult> tlc = secondOpinion(cleared, noVerdict, found);
    List<Attack> contrary = tlc.map(CheckResult::attacks).orElse(List.of());
    attacks.addAll(contrary);
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    for (String property : properties) {
      boolean violated =
          attacks.stream().anyMatch(attack -> attack.violations().containsKey(property));
      boolean holds =
          cleared.contains(property) && !solver.witnesses().isEmpty() && contrary.isEmpty();
      verdicts.put(property, violated ? Verdict.VIOLATED : holds ? Verdict.HOLDS : Verdict.UNKNOWN);
    }
    boolean complete = noVerdict.isEmpty();
    // An attack is an accepted route too.
    int routes =
        tlc.map(CheckResult::routes)
            .orElse(Math.max(solver.witnesses().size(), Math.min(1, attacks.size())));
    return new CheckResult(
        verdicts,
        attacks,
        List.of(),
        Finding.of(whole, verdicts),
        trials.runs(),
        tlc.map(CheckResult::states).orElse(0L),
        tlc.map(CheckResult::collision).orElse(0.0),
        solver.cases(),
        solver.violatingCases(),
        routes,
        solver.witnesses().stream()
            .findFirst()
            .map(
                route ->
                    "The protocol still works: the solver has a run that accepts "
                        + route
                        + ", and the Java replays it.")
            .orElse(""),
        verdicts.containsValue(Verdict.HOLDS)
            ? Stream.concat(
                    solver.caveats().stream(), Caveats.ofAnySearch(scenario, trials).stream())
                .toList()
            : List.of(),
        complete,
        BoundsText.ofSolver(scenario, solver),
        new CheckResult.Coverage(
            tlc.isPresent() ? List.of(Engine.SMT, Engine.TLC) : List.of(Engine.SMT),
            Optional.empty()),
        contradiction(contrary)
            .or(() -> noVerdict)
            .or(
                () ->
                    Optional.of(
                            !cleared.isEmpty() && solver.witnesses().isEmpty()
                                ? Checker.VACUOUS
                                : Modelled.whyNot(properties, scenario))
                        .filter(why -> verdicts.containsValue(Verdict.UNKNOWN))));
  }

  /** An attack is reported only once TLC has followed it, step by step, through the TLA+. */
  private Attack confirmed(Attack attack) {
    String properties = Words.list(attack.violations().keySet(), "and");
    if (Engines.limitsEdits(whole)) {
      throw new NoVerdict(
          "the solver has an attack on %s, but cannot tell how many edits it takes. Leave 'edits' out to see it, or --engine smt to keep the limit"
              .formatted(properties));
    }
    Trace trace = Run.trace(attack.script()).trace();
    Optional<Mismatch> mismatch;
    try {
      List<ModelTraces.Plan> plan = List.of(new ModelTraces.Plan(0, trace.steps()));
      mismatch =
          Mismatch.between(
              trace,
              ModelTraces.run(Cases.of(attack.script()), plan, whole.seed(), options).get(0));
    } catch (BadValue e) {
      throw new NoVerdict(
          "TLC cannot follow the solver's attack on " + properties + ": " + e.getMessage());
    }
    if (mismatch.isPresent()) {
      throw new NoVerdict(
          "the engines disagree. The solver has an attack on %s that the Java replays, but TLC does not: %s"
              .formatted(properties, mismatch.get()));
    }
    return attack;
  }

  /**
   * Has TLC search for what the solver has cleared. Its result counts only if it ends or finds an
   * attack, as the solver's verdict stands without it.
   */
  private Optional<CheckResult> secondOpinion(
      List<String> cleared, Optional<String> noVerdict, Consumer<Attack> found) {
    if (cleared.isEmpty()
        || noVerdict.isPresent()
        || !engines.wantsSecondOpinion(whole.searched())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
              new Checker(whole, cleared, true)
                  .searchWithTlc(Trials.NONE, options, found, Optional.empty()))
          .filter(result -> result.complete() || !result.attacks().isEmpty());
    } catch (BadValue e) {
      // Such as metrics that do not fit TLC's integers.
      return Optional.empty();
    }
  }

  private static Optional<String> contradiction(List<Attack> byTlc) {
    return byTlc.stream()
        .findFirst()
        .map(
            attack ->
                "the engines disagree. TLC has an attack on %s, and the solver found none within its bounds"
                    .formatted(Words.list(attack.violations().keySet(), "and")));
  }
}
