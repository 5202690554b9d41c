package hopcheck.search;

import hopcheck.engine.Systems;
import hopcheck.harness.Deployment;
import hopcheck.harness.Route;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.network.NodeId;
import hopcheck.result.Finding;
import hopcheck.result.Verdict;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Shrinker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
   * @param properties violated, or unknown
   * @param findings an expected "holds" is met if no violation turned up
   * @param routes those that the runs accepted
   */
  public record Result(
      Map<String, Verdict> properties,
      List<Attack> attacks,
      List<Finding> findings,
      int runs,
      Set<List<NodeId>> routes) {
    public boolean ok() {
      return findings.isEmpty() ? attacks.isEmpty() : findings.stream().allMatch(Finding::met);
    }
  }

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
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    Map<String, Verdict> unrefuted = new HashMap<>();
    for (String property : properties) {
      verdicts.put(property, open.contains(property) ? Verdict.UNKNOWN : Verdict.VIOLATED);
      boolean hoped = scenario.expectations().contains(new Expectation.Verdict(property, true));
      unrefuted.put(
          property,
          !open.contains(property) ? Verdict.VIOLATED : hoped ? Verdict.HOLDS : Verdict.UNKNOWN);
    }
    return new Result(verdicts, attacks, Finding.of(scenario, unrefuted), runs, routes);
  }
}
