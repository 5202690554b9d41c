package hopcheck.search;

import hopcheck.result.Finding;
import hopcheck.result.Verdict;
import hopcheck.sim.Attack;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the trials in Java and the engines' searches found.
 *
 * @param unreplayed the properties that the model violates and the Java does not
 * @param runs how many random runs came before the search
 * @param collision TLC's estimate of the chance that it took two states for one
 * @param violatingCases for each property, in how many cases of a family it is violated
 * @param routes how many different routes were seen to be accepted: the witnesses of a "holds"
 * @param works what they show, in words
 * @param caveats what a reader of a "holds" must know too
 * @param noVerdict why some properties are unknown, with advice
 */
public record CheckResult(
    Map<String, Verdict> properties,
    List<Attack> attacks,
    List<String> unreplayed,
    List<Finding> findings,
    int runs,
    long states,
    double collision,
    long cases,
    Map<String, Integer> violatingCases,
    int routes,
    String works,
    List<String> caveats,
    boolean complete,
    List<String> bounds,
    Coverage coverage,
    Optional<String> noVerdict) {

  /**
   * Which packets of an adversary's the verdicts are about.
   *
   * @param engines those that searched, which is none if the trials settled everything
   * @param whyNotSolver why the solver was left out, if it was
   */
  public record Coverage(List<Engines.Engine> engines, Optional<String> whyNotSolver) {
    /** Whether the verdicts cover every packet. If not, they cover only those within some edits. */
    public boolean isAnyPacket() {
      return whyNotSolver.isEmpty();
    }
  }

  public boolean ok() {
    return noVerdict.isEmpty()
        && (findings.isEmpty() ? attacks.isEmpty() : findings.stream().allMatch(Finding::met));
  }

  /** A run in Java has gone against the scenario, so that no search could make it pass. */
  public boolean refuted() {
    return attacks.stream()
        .filter(attack -> !attack.origin().isSearch())
        .flatMap(attack -> attack.violations().keySet().stream())
        .anyMatch(
            property ->
                findings.stream()
                    .noneMatch(f -> f.met() && f.expectation().startsWith(property + " ")));
  }

  /** A search of a single network stops at the first attacks, so it counts no cases. */
  public boolean countsCases() {
    return complete && !violatingCases.isEmpty();
  }

  /** The search was complete, but there is no route for a property to be true of. */
  public boolean vacuous() {
    return complete && routes == 0;
  }
}
