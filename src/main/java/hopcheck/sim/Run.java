package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Place;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Plays one scenario: by its steps if it has any, and otherwise against the clock. */
public final class Run {
  /** A step that cannot be taken. */
  public static final class Stuck extends RuntimeException {
    private final int index;
    private final BadValue reason;

    Stuck(int index, BadValue reason) {
      super("step " + (index + 1) + ": " + reason.getMessage());
      this.index = index;
      this.reason = reason;
    }

    public BadInput among(List<Place> stepPlaces) {
      return reason.at(stepPlaces.get(index));
    }
  }

  /** A result, and the trace that led to it. */
  public record Traced(RunResult result, Trace trace) {}

  private Run() {}

  public static RunResult play(Scenario scenario) {
    return byMachine(scenario)
        .map(MachinePlay::result)
        .orElseGet(() -> play(scenario, world -> {}));
  }

  public static Traced trace(Scenario scenario) {
    Optional<MachinePlay> machine = byMachine(scenario);
    if (machine.isPresent()) {
      return new Traced(machine.get().result(), machine.get().trace());
    }
    List<Trace.State> states = new ArrayList<>();
    RunResult result = play(scenario, world -> Recorder.attach(world, states));
    return new Traced(result, new Trace(states));
  }

  /** How long a scenario takes against the clock. */
  public static Duration length(Scenario scenario) {
    Simulator simulator = new Simulator(scenario);
    simulator.run();
    return Duration.ofNanos(simulator.now());
  }

  public static void requireOneCase(Scenario scenario) {
    if (scenario.isFamily()) {
      throw new BadValue(
          "this scenario stands for many cases, and a run plays one",
          "use 'check', or name one network and each adversary's node");
    }
  }

  static RunResult play(Scenario scenario, Consumer<World> watcher) {
    requireOneCase(scenario);
    if (scenario.steps().isEmpty()) {
      Simulator simulator = new Simulator(scenario);
      watcher.accept(simulator.world());
      return simulator.run();
    }
    Deque<Arc> queued = new ArrayDeque<>();
    RadioSystem system = new RadioSystem(scenario, scenario.deploy(), queued::add);
    RunStatistics statistics =
        new RunStatistics(
            scenario,
            system.world(),
            () ->
                Optional.of(Duration.ofNanos(system.now()))
                    .filter(now -> system.world().deployment().timed()));
    List<String> story = new ArrayList<>();
    Story.tell(system.world(), story::add);
    watcher.accept(system.world());
    // Steps written for the default reading have none by which an adversary hears a correct node.
    // A strict one then checks each such frame as it comes.
    Predicate<Arc> toAdversary =
        arc -> system.world().isCorrect(arc.from()) && !system.world().isCorrect(arc.to());
    boolean implied =
        scenario.steps().orElseThrow().stream()
            .noneMatch(
                step -> step instanceof Step.Delivery delivery && toAdversary.test(delivery.arc()));
    take(
        scenario,
        step -> {
          system.take(step);
          for (Arc arc = queued.poll(); arc != null; arc = queued.poll()) {
            if (implied && toAdversary.test(arc)) {
              system.take(system.delivery(arc, false));
            }
          }
        });
    system.settle();
    return statistics.result(story, Map.of());
  }

  private static Optional<MachinePlay> byMachine(Scenario scenario) {
    if (!MachinePlay.suits(scenario) || scenario.steps().isEmpty()) {
      return Optional.empty();
    }
    MachinePlay play = new MachinePlay(scenario);
    take(scenario, play::take);
    return Optional.of(play);
  }

  private static void take(Scenario scenario, Consumer<Step> player) {
    List<Step> steps = scenario.steps().orElseThrow();
    for (int i = 0; i < steps.size(); i++) {
      try {
        player.accept(steps.get(i));
      } catch (BadValue e) {
        throw new Stuck(i, e);
      }
    }
  }
}
