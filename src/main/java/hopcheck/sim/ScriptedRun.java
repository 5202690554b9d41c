package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.ProtocolPair;
import hopcheck.protocol.Route;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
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
  /** Beyond this, cutting a run down would take longer than the search that follows. */
  private static final int MOST_STEPS = 2000;

  private static final int MOST_SENTENCES = 100;

  private final Scenario family;
  private final Scenario scenario;
  private final List<Step> steps = new ArrayList<>();
  private final RunResult result;

  /** Only a companion's properties depend on data, and a long flow would take most of the time. */
  ScriptedRun(Scenario family, Scenario chosen) {
    this.family = family;
    this.scenario =
        chosen.protocol() instanceof ProtocolPair || MachinePlay.suits(chosen)
            ? chosen
            : chosen.withoutData();
    this.result =
        scenario.steps().isPresent() ? Run.play(scenario) : Run.play(scenario, this::watch);
  }

  List<List<NodeId>> routes() {
    return result.routes().stream().map(Route::path).toList();
  }

  /** An attack on the first of these properties that the run violates, and maybe on others. */
  Optional<Attack> attackOn(List<String> properties) {
    return properties.stream()
        .filter(result.violations()::containsKey)
        .findFirst()
        .flatMap(
            property ->
                shrunk(property)
                    .flatMap(
                        needed ->
                            Attack.replay(
                                family, routing(), needed, properties, Attack.Origin.SCRIPT))
                    .or(
                        () ->
                            Attack.of(
                                family,
                                scenario,
                                result,
                                story(property),
                                properties,
                                Attack.Origin.SCRIPT)));
  }

  private void watch(World world) {
    world.observe(
        move -> {
          if (steps.size() < MOST_STEPS) {
            TraceReplayer.stepFor(move, scenario, world).ifPresent(steps::add);
          }
        });
  }

  /** Steps that the user wrote stay as they are. */
  private Optional<List<Step>> shrunk(String property) {
    if (scenario.steps().isPresent() || !isOfRouting(property)) {
      return Optional.empty();
    }
    Shrinker shrinker = new Shrinker(routing(), routing().deploy(), property);
    return shrinker.violatingPart(steps).map(shrinker::shrink);
  }

  /** The end of what led to the violation or, for a property of data, the rules. */
  private List<String> story(String property) {
    if (scenario.steps().isPresent()) {
      return result.story();
    } else if (!isOfRouting(property)) {
      return new Printer(scenario).rules();
    }
    Deque<String> latest = new ArrayDeque<>();
    Set<String> violated = new HashSet<>();
    Run.play(
        scenario,
        world -> {
          Story.tell(
              world,
              sentence -> {
                if (!violated.contains(property)) {
                  latest.add(sentence);
                }
                if (latest.size() > MOST_SENTENCES) {
                  latest.remove();
                }
              });
          world.observe(move -> violated.addAll(move.violations().keySet()));
        });
    return List.copyOf(latest);
  }

  private boolean isOfRouting(String property) {
    return !MachinePlay.suits(routing()) && routing().properties().contains(property);
  }

  private Scenario routing() {
    return scenario.protocol() instanceof ProtocolPair both
        ? scenario.only(both.routing())
        : scenario;
  }
}
