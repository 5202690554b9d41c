package hopcheck.search;

import hopcheck.result.Bound;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.smt.Deadline;
import hopcheck.smt.SolverOptions;
import hopcheck.smt.SolverResult;
import hopcheck.smt.SolverSearch;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import hopcheck.tla.ModelTraces;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.Mismatch;
import hopcheck.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The solver as an engine. TLC must accept each of its attacks as a behaviour of the TLA+. */
record SolverEngine(Scenario scenario, SolverOptions bounds, TlcOptions options) implements Engine {
  private static final String ADVICE =
      "Try a longer --timeout, a lower --max-hops, fewer adversaries, or the part of the network around the adversary. 'fuzz' searches large networks at random";

  @Override
  public Map<String, String> files(List<String> properties) {
    try (Deadline deadline = new Deadline(options.timeLimit(), line -> {})) {
      return new SolverSearch(scenario, bounds, deadline).smtLib(properties);
    }
  }

  @Override
  public Outcome search(List<String> properties, Trials trials, Consumer<Attack> found) {
    SolverResult solver;
    List<Attack> attacks = new ArrayList<>();
    try (Deadline deadline = new Deadline(options.timeLimit(), options.progress())) {
      solver =
          new SolverSearch(scenario, bounds, deadline)
              .run(
                  properties.stream().filter(p -> !trials.violates(p)).toList(),
                  properties.stream().filter(trials::violates).toList(),
                  attack -> {
                    Attack checked = confirmed(attack);
                    attacks.add(checked);
                    found.accept(checked);
                  });
    }
    String summary = "The protocol still works: a run accepts %s.";
    return new Outcome(
        Kind.SMT,
        solver.cleared(),
        solver.proved(),
        attacks,
        List.of(),
        solver.witnesses().isEmpty()
            ? Evidence.NONE
            : new Evidence(solver.witnesses().size(), summary.formatted(solver.witnesses().get(0))),
        new Extent(solver.cases(), solver.violatingCases(), 0, 0),
        bounds(solver),
        solver.caveats(),
        solver.cutShort().map(reason -> reason.advising(List.of(ADVICE))));
  }

  private List<Bound> bounds(SolverResult solver) {
    List<Bound> all = new ArrayList<>();
    boolean timed = scenario.deploy().timing().hasClock();
    all.add(
        timed
            ? Bound.Timeline.of(
                scenario, solver.cases(), Bound.Order.BY_THE_CLOCK, Bound.Loss.WHILE_DOWN)
            : Bound.Timeline.of(
                scenario, solver.cases(), Bound.Order.EVERY, Bound.Loss.AT_ANY_TIME));
    for (Adversary m : scenario.adversaries()) {
      all.add(new Bound.Powers(scenario, m, m.strict(), OptionalInt.empty()));
    }
    if (scenario.adversaries().isEmpty()) {
      all.add(new Bound.NoAdversary());
    }
    all.addAll(solver.bounds());
    return all;
  }

  /**
   * TLC must follow an attack, step by step, through the TLA+. Where it cannot even represent the
   * attack, the Java's replay is enough, as for a random run.
   */
  private Attack confirmed(Attack attack) {
    String properties = Words.list(attack.violations().keySet(), "and");
    if (Engines.limitsEdits(scenario)) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "the solver has an attack on %s, but cannot tell how many edits it takes. Leave 'edits' out to see it, or --engine smt to keep the limit"
                  .formatted(properties)));
    }
    Trace trace = Run.trace(attack.script()).trace();
    Optional<Mismatch> mismatch;
    try {
      List<ModelTraces.Plan> plan = List.of(new ModelTraces.Plan(0, trace.steps()));
      mismatch =
          Mismatch.between(
              trace,
              ModelTraces.run(
                      Cases.of(attack.script()).covering(plan), plan, scenario.seed(), options)
                  .get(0));
    } catch (NoVerdict e) {
      if (e.reason() instanceof Reason.BeyondModel) {
        return attack.with(Attack.Origin.SMT_ALONE);
      }
      throw new NoVerdict(
          "TLC cannot follow the solver's attack on " + properties + ": " + e.getMessage());
    }
    if (mismatch.isPresent()) {
      throw new NoVerdict(
          Reason.Disagreement.ofEngines(
              "The solver has an attack on %s that the Java replays, but TLC does not: %s"
                  .formatted(properties, mismatch.get())));
    }
    return attack;
  }
}
