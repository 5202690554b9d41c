package hopcheck.search;

import hopcheck.harness.Setting;
import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.Reason;
import hopcheck.result.Verdict;
import hopcheck.scenario.Scenario;
import hopcheck.search.Engine.Outcome;
import hopcheck.sim.Attack;
import hopcheck.smt.SolverSearch;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The one place where 'check' decides a verdict. A property is violated if the Java has played an
 * attack on it. It holds if the first engine has cleared it, a route can be accepted, and no second
 * engine contradicts the first. Otherwise it is unknown.
 *
 * @param scenario the scenario as written. The engines search only {@link Scenario#searched}
 * @param outcomes none if nothing was searched. Else the engine's, and then any second opinion
 * @param unsearched why no engine has searched, where one was needed
 * @param whyNotSolver why the solver was left out, if it was
 */
record Verdicts(
    Scenario scenario,
    List<String> properties,
    Trials trials,
    List<Outcome> outcomes,
    Optional<Reason> unsearched,
    Optional<Reason> whyNotSolver) {

  CheckResult result() {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    properties.forEach(property -> verdicts.put(property, verdict(property)));
    List<Finding> findings =
        trials
            .ownRun()
            .findings(
                scenario,
                expected ->
                    Finding.of(
                        scenario,
                        expected,
                        verdicts.getOrDefault(expected.property(), Verdict.UNKNOWN)));
    return new CheckResult(
        verdicts,
        attacks().toList(),
        findings,
        scenario.namesProperties(),
        trials.runs(),
        outcomes,
        verdicts.containsValue(Verdict.HOLDS) ? caveats(verdicts) : List.of(),
        whyNotSolver,
        contradiction()
            .or(() -> first().flatMap(Outcome::cutShort))
            .or(() -> verdicts.containsValue(Verdict.UNKNOWN) ? whyUnknown() : Optional.empty())
            .or(() -> trials.ownRun().whyUnjudged()));
  }

  private Verdict verdict(String property) {
    if (attacks().anyMatch(attack -> attack.violations().containsKey(property))) {
      return Verdict.VIOLATED;
    }
    return isCleared(property) && !isVacuous(property) && contradiction().isEmpty()
        ? Verdict.HOLDS
        : Verdict.UNKNOWN;
  }

  private boolean isCleared(String property) {
    return first()
        .filter(outcome -> outcome.cleared().contains(property))
        .filter(
            outcome ->
                !needsProof()
                    || outcome
                        .proved()
                        .filter(proof -> proof.properties().contains(property))
                        .isPresent())
        .isPresent();
  }

  /**
   * Whether a property holds only because no route is ever accepted. One that forbids a route is
   * not vacuous even then.
   */
  private boolean isVacuous(String property) {
    return first().orElseThrow().witnesses().routes() == 0
        && scenario.routeForbiddenBy(property).isEmpty();
  }

  /**
   * Whether only a proof can cover the scenario: it has networks of any size, or any metrics that
   * the solver cannot treat as unknowns.
   */
  private boolean needsProof() {
    return scenario.topology().anySize()
        || (scenario.topology().anyMetric()
            && !SolverSearch.leavesMetricsOpen(scenario.searched()));
  }

  private Optional<Outcome> first() {
    return outcomes.stream().findFirst();
  }

  private Stream<Attack> attacks() {
    return Stream.concat(
        trials.attacks().stream(), outcomes.stream().flatMap(one -> one.attacks().stream()));
  }

  private Optional<Reason> contradiction() {
    for (Outcome second : outcomes.stream().skip(1).toList()) {
      Set<String> violated = new TreeSet<>(second.unreplayed());
      second.attacks().forEach(attack -> violated.addAll(attack.violations().keySet()));
      if (!violated.isEmpty()) {
        return Optional.of(
            Reason.Disagreement.ofEngines(
                "TLC has an attack on %s, and the solver found none within its bounds"
                    .formatted(Words.list(violated, "and"))));
      }
    }
    return Optional.empty();
  }

  private Optional<Reason> whyUnknown() {
    return properties.stream().anyMatch(p -> isCleared(p) && isVacuous(p))
        ? Optional.of(new Reason.Vacuous())
        : unsearched.or(() -> Modelled.whyNot(properties, scenario.searched())).or(this::unproved);
  }

  private Optional<Reason> unproved() {
    return Optional.<Reason>of(
            new Reason.BeyondModel(
                "there is no proof, and no attack on the networks of up to %s that were searched. Check a family with its size and its metrics given"
                    .formatted(Words.count(scenario.network().nodes().size(), "node"))))
        .filter(why -> needsProof());
  }

  private List<Caveat> caveats(Map<String, Verdict> verdicts) {
    Scenario searched = scenario.searched();
    List<Caveat> caveats = new ArrayList<>(Caveat.IsolatedAdversary.in(scenario));
    caveats.addAll(first().orElseThrow().caveats());
    for (String drawn : searched.protocol().draws(searched.settings(), searched.network())) {
      caveats.add(new Caveat.OneDraw(drawn, scenario.seed()));
    }
    if (searched.settings().get(Setting.REPAIR)) {
      caveats.add(Caveat.Unsearched.REPAIR);
    }
    caveats.addAll(trials.ownRun().caveats(property -> verdicts.get(property) == Verdict.HOLDS));
    return caveats;
  }
}
