package hopcheck.sim;

import hopcheck.engine.EventLog;
import hopcheck.engine.Systems;
import hopcheck.engine.TransitionLog;
import hopcheck.harness.Execution;
import hopcheck.harness.Findings;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.result.LogEntry;
import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Place;
import hopcheck.trace.Recorder;
import hopcheck.trace.Story;
import hopcheck.trace.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Plays one scenario: its listed steps if it has any, and otherwise a timed simulation. */
public final class Run {
  /** Thrown when a step of a script cannot be taken. */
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
    return play(scenario, run -> {});
  }

  public static Traced trace(Scenario scenario) {

    List<Trace.State> states = new ArrayList<>();
    RunResult result = play(scenario, run -> Recorder.attach(run, scenario, states));
    return new Traced(result, new Trace(states));
  }

  /** The simulated time that a timed run of the scenario takes. */
  public static Duration length(Scenario scenario) {
    Simulator<?> simulator = Simulator.of(scenario);
    simulator.run();
    return Duration.ofNanos(simulator.now());
  }

  /**
   * If a step cannot be taken and a node has rejected a packet before it, returns the scenario cut
   * off at that step. This lets a saved attack be replayed under other settings, to show that they
   * stop it.
   */
  public static Scenario untilRejected(Scenario scenario, Consumer<String> notes) {
    try {
      scenario.steps().ifPresent(steps -> play(scenario));
    } catch (Stuck e) {
      Scenario shorter = scenario.upToStep(e.index);
      if (!play(shorter).rejections().isEmpty()) {
        notes.accept(
            "a node rejects a packet under these settings, so the steps end before "
                + e.getMessage());
        return shorter;
      }
    }
    return scenario;
  }

  public static void requireOneCase(Scenario scenario) {
    if (scenario.isFamily()) {
      throw new BadValue(
          "this scenario stands for many cases, and a run plays one",
          "use 'check', or name one network and each adversary's node");
    }
  }

  /** The watcher is handed the run before its first step, so that it can observe every step. */
  public static RunResult play(Scenario scenario, Consumer<Execution> watcher) {
    return play(scenario, watcher, Optional.empty());
  }

  /** The listener, if there is one, is told each event of the run's log. */
  public static RunResult play(
      Scenario scenario, Consumer<Execution> watcher, Optional<Consumer<LogEntry>> listener) {
    requireOneCase(scenario);
    if (scenario.steps().isEmpty()) {
      Simulator<?> simulator = Simulator.of(scenario);
      watcher.accept(simulator.world());
      listener.ifPresent(to -> startLog(simulator.world(), scenario, simulator.world().log(), to));
      return simulator.run();
    }
    TransitionSystem system = Systems.start(scenario, scenario.deploy());
    RunStatistics statistics = new RunStatistics(scenario, system.execution());
    List<String> story = new ArrayList<>();
    Story.attach(system.execution(), scenario.network(), story::add);
    watcher.accept(system.execution());
    EventLog log = new EventLog(scenario, system.execution()::time);
    listener.ifPresent(to -> startLog(system.execution(), scenario, log, to));
    List<Step> steps = scenario.steps().get();
    system.prepareFor(steps);
    for (int i = 0; i < steps.size(); i++) {
      try {
        system.take(steps.get(i));
      } catch (BadValue e) {
        throw new Stuck(i, e);
      }
    }
    system.finish();
    return statistics.result(story, Optional.empty(), Findings.NONE, List.of());
  }

  private static void startLog(
      Execution run, Scenario scenario, EventLog log, Consumer<LogEntry> listener) {
    log.turnOn(listener);
    TransitionLog.attach(run, scenario, log);
  }
}
