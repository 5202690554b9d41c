package hopcheck.search;

import hopcheck.engine.Systems;
import hopcheck.harness.Deployment;
import hopcheck.harness.Route;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.network.NodeId;
import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.Reason;
import hopcheck.result.Verdict;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Shrinker;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** A seeded random search for violations. It can find one, and never shows that there is none. */
public final class Fuzzer {
  public static final int DEFAULT_RUNS = 2000;

  /**
   * What a random search found.
   *
   * @param properties each property's verdict: violated or unknown
   * @param expectsVerdicts whether the scenario names a property. If not, any attack is a failure
   * @param noVerdict why an expectation could not be put to the test at all
   */
  public record Result(
      Map<String, Verdict> properties,
      List<Attack> attacks,
      List<Finding> findings,
      boolean expectsVerdicts,
      int runs,
      List<Caveat> caveats,
      Optional<Reason> noVerdict) {

    /** Whether the runs contradict the scenario, or have missed an attack that it expects. */
    public boolean refuted() {
      return findings.stream().anyMatch(finding -> finding.status() == Finding.Standing.NOT_MET)
          || (!expectsVerdicts && !attacks.isEmpty());
    }

    public boolean ok() {
      return !refuted() && noVerdict.isEmpty();
    }
  }

  /** Some random runs, with their attacks and the routes that they accepted. */
  record RandomRuns(int count, List<Attack> attacks, Set<List<NodeId>> routes) {}

  private Fuzzer() {}

  /** Searches for what the scenario expects, or else for every property. */
  public static Result search(Scenario whole, int mostRuns, IntConsumer progress) {
    return search(whole, whole.judgedProperties(), mostRuns, progress, attack -> {});
  }

  /**
   * Stops early once every property is violated. The listeners are told how many runs are done, and
   * of each attack.
   */
  public static Result search(
      Scenario whole,
      List<String> properties,
      int mostRuns,
      IntConsumer progress,
      Consumer<Attack> found) {
    RandomRuns runs = play(whole, properties, mostRuns, progress, found);
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    properties.forEach(property -> verdicts.put(property, Verdict.UNKNOWN));
    runs.attacks()
        .forEach(
            attack ->
                attack
                    .violations()
                    .keySet()
                    .forEach(property -> verdicts.put(property, Verdict.VIOLATED)));
    OwnRun own = OwnRun.isNeededBy(whole) ? OwnRun.play(whole, run -> {}) : new OwnRun();
    boolean leavesOut = !properties.containsAll(whole.reportedProperties());
    return new Result(
        verdicts,
        runs.attacks(),
        own.findings(whole, expected -> finding(whole, expected, verdicts, runs.count())),
        whole.namesProperties(),
        runs.count(),
        Caveat.IsolatedAdversary.in(whole),
        own.whyUnjudged()
            .or(
                () ->
                    Optional.of(Modelled.otherProtocol(whole.searched()))
                        .filter(why -> leavesOut)));
  }

  private static Finding finding(
      Scenario scenario, Expectation.OfProperty expected, Map<String, Verdict> verdicts, int runs) {
    Verdict found = verdicts.get(expected.property());
    if (found != Verdict.UNKNOWN) {
      return Finding.of(scenario, expected, Objects.requireNonNullElse(found, Verdict.UNKNOWN));
    }
    String tried = Words.count(runs, "run");
    return expected.holds()
        ? Finding.of(scenario, expected, Finding.Standing.NOT_REFUTED, "not refuted in " + tried)
        : Finding.of(
            scenario, expected, Finding.Standing.NOT_MET, "no violation turned up in " + tried);
  }

  static RandomRuns play(
      Scenario whole,
      List<String> properties,
      int mostRuns,
      IntConsumer progress,
      Consumer<Attack> found) {
    Scenario scenario = whole.searched();
    List<Scenario> cases = scenario.cases().limit(Scenario.MOST_CASES).toList();
    Map<List<Object>, Deployment> deployments = new HashMap<>();
    SplittableRandom random = new SplittableRandom(scenario.seed());
    List<String> open = new ArrayList<>(properties);
    Set<List<NodeId>> routes = new HashSet<>();
    List<Attack> attacks = new ArrayList<>();
    int runs = 0;
    for (; runs < mostRuns && !open.isEmpty(); runs++) {
      progress.accept(runs);
      Scenario chosen = cases.get(random.nextInt(cases.size()));
      Deployment deployment =
          deployments.computeIfAbsent(
              List.of(chosen.network(), chosen.settings()), key -> chosen.deploy());
      TransitionSystem system = Systems.start(chosen, deployment);
      Set<String> violated = new HashSet<>();
      system
          .execution()
          .observe(
              taken -> {
                violated.addAll(taken.violations().keySet());
                taken.route().map(Route::path).ifPresent(routes::add);
              });
      List<Step> played = system.playAtRandom(random.split());
      for (String property : List.copyOf(open)) {
        if (violated.contains(property) && open.contains(property)) {
          List<Step> steps = new Shrinker(chosen, deployment, property).shrink(played);
          Attack attack =
              Attack.replay(scenario, chosen, steps, open, Attack.Origin.FUZZ).orElseThrow();
          attacks.add(attack);
          found.accept(attack);
          open.removeAll(attack.violations().keySet());
        }
      }
    }
    return new RandomRuns(runs, attacks, routes);
  }
}
