package hopcheck.search;

import hopcheck.harness.Execution;
import hopcheck.harness.Route;
import hopcheck.harness.Step;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.sim.Shrinker;
import hopcheck.trace.Story;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A scenario as 'run' plays it, and the attacks that this amounts to. An attack is cut down to the
 * steps that it needs. Where steps cannot express it, as with data, the scenario itself is the
 * attack.
 */
final class ScriptedRun {
  /**
   * Cutting down a run with more steps than this would take longer than the search that follows.
   */
  private static final int MOST_STEPS = 2000;

  private static final int MOST_SENTENCES = 100;

  private final Scenario family;
  private final Scenario scenario;
  private final List<Step> steps = new ArrayList<>();
  private final RunResult result;

  /**
   * The properties that the model's steps have violated. Data packets caused any other violation.
   */
  private final Set<String> violatedBySteps = new HashSet<>();

  /**
   * Plays the run. Data is left out unless a property, an expectation or a discovery depends on it,
   * as a long flow would take most of the time.
   */
  ScriptedRun(Scenario family, Scenario chosen) {
    this.family = family;
    boolean needsData =
        chosen.protocol().dataMonitor().isPresent()
            || chosen.protocol().keepsTables()
            || chosen.repairs()
            || OwnRun.isNeededBy(chosen);
    this.scenario = needsData ? chosen : chosen.withoutData();
    this.result =
        scenario.steps().isPresent() ? Run.play(scenario) : Run.play(scenario, this::watch);
  }

  RunResult result() {
    return result;
  }

  List<List<NodeId>> routes() {
    return result.routes().stream().map(Route::path).toList();
  }

  /** An attack on the first of these properties that the run violates, and maybe on others. */
  Optional<Attack> attackOn(List<String> properties) {
    Optional<String> first =
        properties.stream().filter(result.violations()::containsKey).findFirst();
    if (first.isEmpty()) {
      return Optional.empty();
    }
    Attack.Origin origin = Attack.Origin.SCRIPT;
    return shrunk(first.get())
        .flatMap(needed -> Attack.replay(family, routing(), needed, properties, origin))
        .or(() -> Attack.of(family, scenario, result, story(first.get()), properties, origin));
  }

  private void watch(Execution run) {
    run.observe(
        taken -> {
          violatedBySteps.addAll(taken.violations().keySet());
          if (steps.size() < MOST_STEPS && !(taken.step() instanceof Step.Settle)) {
            steps.add(taken.step());
          }
        });
  }

  /**
   * The steps needed for the violation. Empty if the user wrote the steps, as those stay as they
   * are, or if steps cannot show it.
   */
  private Optional<List<Step>> shrunk(String property) {
    if (scenario.steps().isPresent() || !violatedBySteps.contains(property)) {
      return Optional.empty();
    }
    Shrinker shrinker = new Shrinker(routing(), routing().deploy(), property);
    return shrinker.violatingPart(steps).map(shrinker::shrink);
  }

  /**
   * Tells the last steps before the violation. For a property of the data, it gives the
   * adversaries' rules instead.
   */
  private List<String> story(String property) {
    if (scenario.steps().isPresent()) {
      return result.story();
    } else if (!violatedBySteps.contains(property)) {
      return new Printer(scenario).rules();
    }
    Deque<String> latest = new ArrayDeque<>();
    Set<String> violated = new HashSet<>();
    Run.play(
        scenario,
        run -> {
          Story.attach(
              run,
              scenario.network(),
              sentence -> {
                if (!violated.contains(property)) {
                  latest.add(sentence);
                }
                if (latest.size() > MOST_SENTENCES) {
                  latest.remove();
                }
              });
          run.observe(taken -> violated.addAll(taken.violations().keySet()));
        });
    return List.copyOf(latest);
  }

  private Scenario routing() {
    return scenario.protocol().parts().size() > 1
        ? scenario.only(scenario.protocol().parts().get(0))
        : scenario;
  }
}
