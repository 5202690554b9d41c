package hopcheck.search;

import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Scenario;
import hopcheck.search.Engine.Outcome;
import hopcheck.sim.Attack;
import hopcheck.smt.SolverSearch;
import hopcheck.tla.Cases;
import hopcheck.tla.KeptModel;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The check command: plays the scenario's own script and random runs, and then has an engine
 * search.
 */
public final class Checker {
  private final Scenario whole;
  private final Scenario scenario;
  private final List<String> properties;
  private final boolean reduced;
  private final Engines engines;

  /** Makes a checker that has TLC as its only engine. */
  public Checker(Scenario scenario, List<String> properties, boolean reduced) {
    this(scenario, properties, reduced, Engines.TLC_ALONE);
  }

  public Checker(Scenario scenario, List<String> properties, boolean reduced, Engines engines) {
    Cases.requireModelledIdentities(scenario);
    this.engines = engines;
    this.whole = scenario;
    this.scenario = scenario.searched().withRetries();
    this.properties = properties;
    this.reduced = reduced;
  }

  /** For --keep: writes a model that stock TLC can run, and the solver's formulas if it applies. */
  public void keep(Path folder, TlcOptions options) {
    List<String> modelled = Modelled.among(properties, scenario);
    Map<String, String> files = new TreeMap<>();
    if (whyNotSolver(options).isEmpty()) {
      files.putAll(new SolverEngine(scenario, engines.solver(), options).files(modelled));
    }
    files.putAll(
        new TlcEngine(scenario.withLateHearing(), options, reduced, /* secondOpinion= */ false)
            .files(modelled));
    KeptModel.write(folder, files);
  }

  /** Searches with the engines alone, and plays no script or random run first. */
  public CheckResult check(TlcOptions options) {
    return search(Trials.NONE, options, attack -> {});
  }

  /** Plays the script and random runs first. The listener learns of each attack at once. */
  public CheckResult check(TlcOptions options, int runs, Consumer<Attack> found) {
    options.requireTlc();
    Trials trials = Trials.play(whole, properties, runs, found);
    return !scenario.isFamily() && properties.stream().allMatch(trials::violates)
        ? unsearched(trials, engines.ruleAgainstSolver(scenario, options, reduced))
        : search(trials, options, found);
  }

  /** The result that the runs in Java give by themselves. */
  CheckResult unsearched(Trials trials, Optional<Reason> whyNotSolver) {
    return new Verdicts(whole, properties, trials, List.of(), Optional.empty(), whyNotSolver)
        .result();
  }

  private CheckResult search(Trials trials, TlcOptions options, Consumer<Attack> found) {
    Optional<Reason> whyNotSolver = whyNotSolver(options);
    List<String> modelled = Modelled.among(properties, scenario);
    List<Outcome> outcomes = List.of();
    Optional<Reason> unsearched = Optional.empty();
    try {
      Optional<Outcome> proof = proofAlone(modelled, trials, options, whyNotSolver);
      if (proof.isPresent()) {
        return new Verdicts(
                whole, properties, trials, List.of(proof.get()), Optional.empty(), Optional.empty())
            .result();
      }
      Engine engine = engine(options, whyNotSolver);
      if (modelled.stream().anyMatch(p -> scenario.isFamily() || !trials.violates(p))) {
        Outcome first = engine.search(modelled, trials, found);
        outcomes =
            secondOpinion(first, options, found)
                .map(second -> List.of(first, second))
                .orElse(List.of(first));
      }
    } catch (NoVerdict e) {
      unsearched = Optional.of(e.reason());
    }
    return new Verdicts(whole, properties, trials, outcomes, unsearched, whyNotSolver).result();
  }

  /**
   * Tries proofs alone on a scenario that is too large for the solver's bounded search. Empty
   * unless they settle every open property.
   */
  private Optional<Outcome> proofAlone(
      List<String> modelled, Trials trials, TlcOptions options, Optional<Reason> whyNotSolver) {
    if (whyNotSolver.isEmpty()
        || !whyNotSolver.equals(SolverSearch.beyondSearch(scenario))
        || SolverSearch.loadFailure().isPresent()) {
      return Optional.empty();
    }
    return Optional.of(
            new SolverEngine(scenario, engines.solver(), options)
                .search(modelled, trials, attack -> {}))
        .filter(outcome -> outcome.cutShort().isEmpty());
  }

  /** The engine that is to search. Throws {@link NoVerdict} if neither can. */
  private Engine engine(TlcOptions options, Optional<Reason> whyNotSolver) {
    if (whyNotSolver.isEmpty()) {
      return new SolverEngine(scenario, engines.solver(), options);
    }
    String why = whyNotSolver.get().text();
    if (engines.isForced(Engine.Kind.SMT)) {
      throw new NoVerdict(new Reason.LeftOut("--engine smt asks for the solver, but " + why));
    }
    TlcEngine tlc =
        new TlcEngine(scenario.withLateHearing(), options, reduced, /* secondOpinion= */ false);
    Optional<Reason> tooLarge = tlc.tooLarge();
    if (tooLarge.isPresent()) {
      throw new NoVerdict(
          new Reason.Advised(tooLarge.get(), List.of("The solver reaches further, but " + why)));
    }
    return tlc;
  }

  /**
   * Has TLC search a small scenario for what the solver has cleared. That counts only if it ends or
   * finds an attack, as the solver's verdict stands without it.
   */
  private Optional<Outcome> secondOpinion(
      Outcome first, TlcOptions options, Consumer<Attack> found) {
    if (first.engine() == Engine.Kind.TLC
        || first.cleared().isEmpty()
        || first.cutShort().isPresent()
        || !engines.wantsSecondOpinion(scenario)) {
      return Optional.empty();
    }
    List<String> cleared = properties.stream().filter(first.cleared()::contains).toList();
    try {
      return Optional.of(
              new TlcEngine(scenario, options, /* reduced= */ true, /* secondOpinion= */ true)
                  .search(cleared, Trials.NONE, found))
          .filter(
              tlc ->
                  tlc.cutShort().isEmpty()
                      || !tlc.attacks().isEmpty()
                      || !tlc.unreplayed().isEmpty());
    } catch (NoVerdict e) {
      // TLC cannot take the scenario, as when the metrics do not fit its integers.
      return Optional.empty();
    }
  }

  private Optional<Reason> whyNotSolver(TlcOptions options) {
    return engines.ruleAgainstSolver(scenario, options, reduced).or(SolverSearch::loadFailure);
  }
}
