package hopcheck.search;

import hopcheck.result.Reason;
import hopcheck.result.Verdict;
import hopcheck.scenario.Scenario;
import hopcheck.tla.TlcOptions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Shows what each of a protocol's checks is for, by searching for an attack with that check off.
 *
 * @param baseline the result with the scenario unchanged
 * @param properties those that the baseline does not violate. Only they can show a difference
 * @param without for each check, the result with that check off
 */
public record Ablation(
    CheckResult baseline,
    List<String> properties,
    Map<String, Need> checks,
    Map<String, CheckResult> without) {
  /** What switching one check off shows. */
  public enum Need {
    NEEDED,
    NO_ATTACK_FOUND,
    UNKNOWN,
    SWITCHED_OFF
  }

  public static Ablation of(Scenario whole, TlcOptions options, Engines engines) {
    Scenario scenario = whole.searched();
    int runs = Trials.defaultRuns(scenario);

    CheckResult baseline =
        new Checker(whole, whole.reportedProperties(), true, engines)
            .check(options, runs, attack -> {});
    List<String> intact =
        scenario.judgedProperties().stream()
            .filter(p -> baseline.properties().get(p) != Verdict.VIOLATED)
            .toList();
    boolean comparable = !intact.isEmpty() && baseline.complete();
    Map<String, Need> checks = new LinkedHashMap<>();
    Map<String, CheckResult> without = new LinkedHashMap<>();
    for (String check : scenario.vocabulary().checks()) {
      boolean off = scenario.settings().without().contains(check);
      if (off || !comparable) {
        checks.put(check, off ? Need.SWITCHED_OFF : Need.UNKNOWN);
        continue;
      }
      options.progress().accept("checking without " + check);
      Scenario weakened =
          scenario
              .with(scenario.settings().switchingOff(List.of(check)))
              .withoutOwnRunExpectations();
      // One worker searches strictly breadth first, so its first attack is a shortest one.
      Checker checker = new Checker(weakened, intact, true, engines);
      CheckResult result = checker.check(options.withDefaultWorkers(1));
      Trials trials =
          result.attacks().isEmpty()
              ? Trials.play(weakened, intact, runs, attack -> {})
              : Trials.NONE;
      if (!trials.attacks().isEmpty()) {
        result = checker.unsearched(trials, result.whyNotSolver());
      }
      without.put(check, result);
      checks.put(
          check,
          !result.attacks().isEmpty()
              ? Need.NEEDED
              : result.noVerdict().isEmpty() ? Need.NO_ATTACK_FOUND : Need.UNKNOWN);
    }
    return new Ablation(baseline, intact, checks, without);
  }

  public Optional<Reason> noVerdict() {
    if (properties.isEmpty()) {
      return Optional.of(
          new Reason.Failed(
              "every property is violated with all checks on, so no check can be told apart. Start from a scenario that holds"));
    }
    Optional<Reason> why = baseline.noVerdict();
    for (Map.Entry<String, CheckResult> search : without.entrySet()) {
      if (why.isEmpty() && checks.get(search.getKey()) == Need.UNKNOWN) {
        why = search.getValue().noVerdict().map(its -> new Reason.Without(search.getKey(), its));
      }
    }
    return why;
  }

  public boolean ok() {
    return baseline.ok() && noVerdict().isEmpty();
  }
}
