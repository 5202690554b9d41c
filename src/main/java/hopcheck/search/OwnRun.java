package hopcheck.search;

import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.Finding.Standing;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.result.RunResult;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.text.BadValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Plays a scenario as 'run' does, to judge the expectations that are about one run: those on
 * figures, rejections and routes to be accepted. A family must meet them in every case.
 */
final class OwnRun {
  private final Map<Expectation, Finding> findings = new HashMap<>();
  private final Map<String, String> measured = new LinkedHashMap<>();
  private final List<Caveat> failures = new ArrayList<>();

  /** Why the runs so far are not enough to call an expectation met. */
  private Optional<String> gap = Optional.empty();

  /** Whether the scenario has an expectation that only its own run can judge. */
  static boolean isNeededBy(Scenario scenario) {
    return !scenario.expectations().stream().allMatch(Expectation.OfProperty.class::isInstance);
  }

  /** Plays each case that is worth playing, and hands its run to the listener. */
  static OwnRun play(Scenario scenario, Consumer<ScriptedRun> listener) {
    OwnRun own = new OwnRun();
    // A family with no script has nothing to play that the random runs would not.
    boolean wanted = !scenario.isFamily() || scenario.isScripted() || isNeededBy(scenario);
    List<Scenario> cases =
        scenario.isFamily()
            ? scenario.cases().limit(wanted ? Scenario.MOST_CASES + 1 : 0).toList()
            : List.of(scenario);
    if (cases.size() > Scenario.MOST_CASES
        || (scenario.topology() instanceof Topology.Every every && !every.isListed())) {
      own.leaveOut(
          scenario,
          "this family has too many cases to play each, as an expectation about one run needs");
    }
    if (scenario.protocol().keepsTables()
        && !scenario.adversaries().isEmpty()
        && scenario.expectations().stream().anyMatch(Expectation.NoRoute.class::isInstance)) {
      own.leaveOut(
          scenario,
          "where nodes keep tables, no search judges 'no route' against an adversary. 'run' judges one run");
    }
    for (Scenario chosen : cases) {
      try {
        ScriptedRun run = new ScriptedRun(scenario, chosen);
        own.add(chosen, run.result(), Attack.setting(scenario, chosen));
        listener.accept(run);
      } catch (Run.Stuck | NoVerdict | BadValue e) {
        own.addFailure(chosen, String.valueOf(e.getMessage()));
      }
    }
    return own;
  }

  private void add(Scenario chosen, RunResult run, Optional<String> setting) {
    run.held().forEach(measured::putIfAbsent);
    for (Finding finding : run.findings()) {
      String instead = finding.instead().orElse("") + setting.map(", "::concat).orElse("");
      findings.merge(
          finding.about(),
          Finding.of(chosen, finding.about(), finding.status(), instead),
          (old, next) -> old.met() ? next : old);
    }
  }

  private void addFailure(Scenario chosen, String why) {
    if (chosen.isScripted() && failures.isEmpty()) {
      failures.add(new Caveat.ScriptFailed(why));
    }
    leaveOut(chosen, "the scenario's own run could not be played: " + why);
  }

  private void leaveOut(Scenario scenario, String why) {
    if (gap.isEmpty() && isNeededBy(scenario)) {
      gap = Optional.of(why);
    }
  }

  /** A finding for each expectation, in order. The function judges those about properties. */
  List<Finding> findings(Scenario scenario, Function<Expectation.OfProperty, Finding> ofProperty) {
    return scenario.expectations().stream()
        .map(
            e -> e instanceof Expectation.OfProperty v ? ofProperty.apply(v) : finding(scenario, e))
        .toList();
  }

  private Finding finding(Scenario scenario, Expectation expected) {
    return Optional.ofNullable(findings.get(expected))
        .filter(found -> !found.met() || gap.isEmpty())
        .orElseGet(() -> Finding.of(scenario, expected, Standing.UNKNOWN, "it is unknown"));
  }

  Optional<Reason> whyUnjudged() {
    return gap.map(Reason.Failed::new);
  }

  List<Caveat> caveats(Predicate<String> holds) {
    List<Caveat> caveats = new ArrayList<>(failures);
    measured.forEach(
        (property, what) -> {
          if (holds.test(property) && !what.isEmpty()) {
            caveats.add(new Caveat.InOwnRun(what));
          }
        });
    return caveats;
  }
}
