package hopcheck.search;

import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import hopcheck.smt.SolverOptions;
import hopcheck.smt.SolverSearch;
import hopcheck.tla.TlcOptions;
import java.util.Optional;

/**
 * Chooses the engines of a search. The choice depends on the scenario and the options alone, and
 * never on how long anything takes.
 *
 * @param forced the one engine that the user has asked for
 */
public record Engines(Optional<Engine.Kind> forced, SolverOptions solver) {
  public static final Engines BY_CHOICE = new Engines(Optional.empty(), SolverOptions.DEFAULT);
  public static final Engines TLC_ALONE =
      new Engines(Optional.of(Engine.Kind.TLC), SolverOptions.DEFAULT);

  /** The most nodes, and links, for a second opinion by TLC. It takes only seconds at this size. */
  private static final int LARGEST_FOR_BOTH = 4;

  boolean isForced(Engine.Kind engine) {
    return forced.equals(Optional.of(engine));
  }

  /** Why the solver is not to search a scenario, if it is not. This does not load Z3. */
  Optional<Reason> ruleAgainstSolver(Scenario scenario, TlcOptions options, boolean reduced) {
    if (isForced(Engine.Kind.TLC)) {
      return Optional.of(new Reason.LeftOut("--engine tlc leaves it out"));
    } else if (forced.isEmpty() && (!reduced || options.inRounds())) {
      return Optional.of(new Reason.LeftOut("--unreduced, --serve and --checkpoint ask for TLC"));
    }
    return SolverSearch.uncovered(scenario)
        .or(() -> SolverSearch.beyondSearch(scenario))
        .or(
            () ->
                Optional.of(new Reason.LeftOut("the scenario limits the edits"))
                    .filter(why -> forced.isEmpty() && limitsEdits(scenario)));
  }

  /** Whether TLC is to search too, as a second opinion on what the solver has cleared. */
  boolean wantsSecondOpinion(Scenario scenario) {
    return forced.isEmpty()
        && !scenario.isFamily()
        && Math.max(scenario.network().nodes().size(), scenario.network().links().size())
            <= LARGEST_FOR_BOTH
        && scenario.timeline().size() == 1
        && scenario.adversaries().size() <= 1
        && scenario.adversaries().stream().allMatch(m -> isPlain(scenario, m));
  }

  static boolean limitsEdits(Scenario scenario) {
    return scenario.adversaries().stream().anyMatch(m -> m.statedEdits() < Integer.MAX_VALUE);
  }

  private static boolean isPlain(Scenario scenario, Adversary adversary) {
    return adversary.powers().isEmpty()
        && !adversary.strict()
        && scenario.settings().without().isEmpty()
        && scenario.vocabulary().packets().stream().allMatch(kind -> adversary.limit(kind) <= 2);
  }
}
