package hopcheck.search;

import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.Reason;
import hopcheck.result.Verdict;
import hopcheck.scenario.Expectation;
import hopcheck.search.Engine.Outcome;
import hopcheck.sim.Attack;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What the trials in Java and the engines' searches found.
 *
 * @param expectsVerdicts whether the scenario names a property. If not, any attack is a failure
 * @param runs how many random runs came before the search
 * @param outcomes none if nothing was searched. Else the engine's, and then any second opinion
 * @param caveats what a reader of a "holds" must know too
 * @param whyNotSolver why the solver was left out, if it was
 * @param noVerdict why some properties or expectations are unknown
 */
public record CheckResult(
    Map<String, Verdict> properties,
    List<Attack> attacks,
    List<Finding> findings,
    boolean expectsVerdicts,
    int runs,
    List<Outcome> outcomes,
    List<Caveat> caveats,
    Optional<Reason> whyNotSolver,
    Optional<Reason> noVerdict) {

  public boolean ok() {
    return noVerdict.isEmpty()
        && findings.stream().allMatch(Finding::met)
        && (expectsVerdicts || attacks.isEmpty());
  }

  /**
   * Whether a run in Java already contradicts the scenario, so that no search could make it pass.
   */
  public boolean refuted() {
    List<Expectation> met = findings.stream().filter(Finding::met).map(Finding::about).toList();
    return findings.stream()
            .filter(finding -> !(finding.about() instanceof Expectation.OfProperty))
            .anyMatch(finding -> finding.status() == Finding.Standing.NOT_MET)
        || attacks.stream()
            .filter(attack -> !attack.origin().isSearch())
            .flatMap(attack -> attack.violations().keySet().stream())
            .anyMatch(property -> !met.contains(new Expectation.OfProperty(property, false)));
  }

  /**
   * Whether the verdicts cover every packet that an adversary can make. If not, they cover only
   * packets within a limited number of edits.
   */
  public boolean coversAnyPacket() {
    return whyNotSolver.isEmpty();
  }

  /** The proof for every network, limited to the properties that hold. Empty if it covers none. */
  public Optional<Bound.Proved> proof() {
    return first()
        .flatMap(Outcome::proved)
        .map(all -> all.only(property -> properties.get(property) == Verdict.HOLDS))
        .filter(proof -> !proof.properties().isEmpty());
  }

  public List<String> proved() {
    return proof().map(Bound.Proved::properties).orElse(List.of());
  }

  public List<Engine.Kind> engines() {
    return outcomes.stream().map(Outcome::engine).toList();
  }

  /** Whether an engine has covered all that is within its bounds. */
  public boolean complete() {
    return first().filter(outcome -> outcome.cutShort().isEmpty()).isPresent();
  }

  public List<Bound> bounds() {
    return first().map(Outcome::bounds).orElse(List.of());
  }

  /** The properties that the model violates and the Java does not. */
  public List<String> unreplayed() {
    return first().map(Outcome::unreplayed).orElse(List.of());
  }

  /** The cases that the first engine covered, and the states that TLC explored if it ran. */
  public Engine.Extent extent() {
    Engine.Extent cases = first().map(Outcome::extent).orElse(Engine.Extent.NONE);
    Engine.Extent last = outcomes.isEmpty() ? cases : outcomes.get(outcomes.size() - 1).extent();
    return new Engine.Extent(
        cases.cases(), cases.violatingCases(), last.states(), last.collision());
  }

  /** Whether violating cases were counted. That takes a complete search of a family. */
  public boolean countsCases() {
    return complete() && !extent().violatingCases().isEmpty();
  }

  /** How many different routes were seen to be accepted. An attack by the solver counts as one. */
  public int routes() {
    int witnesses = outcomes.stream().mapToInt(one -> one.witnesses().routes()).max().orElse(0);
    return Math.max(witnesses, engines().contains(Engine.Kind.SMT) && !attacks.isEmpty() ? 1 : 0);
  }

  /** The search was complete, but there is no route for a property to be true of. */
  public boolean vacuous() {
    return complete() && routes() == 0;
  }

  private Optional<Outcome> first() {
    return outcomes.stream().findFirst();
  }
}
