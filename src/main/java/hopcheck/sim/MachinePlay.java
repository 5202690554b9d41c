package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.DataMonitor;
import hopcheck.protocol.Machine;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Value;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.BadValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A run of a companion by its own steps: what {@link RadioSystem} and its helpers are to routing.
 */
public final class MachinePlay {
  private final Scenario scenario;
  private final Machine machine;
  private final List<Step> steps = new ArrayList<>();
  private final List<String> story = new ArrayList<>();
  private final List<Trace.State> states = new ArrayList<>();
  private final Set<String> verdicts = new HashSet<>();
  private Map<NodeId, Value.Fields> nodes = Map.of();

  MachinePlay(Scenario scenario) {
    this.scenario = scenario;
    this.machine = machine(scenario);
    record(Value.fields(Map.of("action", Value.of("init"))), Move.OK);
  }

  public static boolean suits(Scenario scenario) {
    return scenario.protocol() instanceof DataMonitor;
  }

  /** In its first state. Refuses what its steps could not express. */
  public static Machine machine(Scenario scenario) {
    String name = scenario.vocabulary().name();
    if (!scenario.lossy(false).isEmpty() || !scenario.initiallyDown().isEmpty()) {
      throw new BadValue(
          "the model of " + name + " has links that never change and lose nothing", "use 'run'");
    } else if (scenario.adversaries().stream()
        .anyMatch(a -> a.can(Adversary.Power.AIM) || a.repeats())) {
      throw new BadValue(
          "the model of " + name + " has no adversary that can aim, repeat or spoof", "use 'run'");
    }
    PacketKind kind = scenario.vocabulary().packets().get(0);
    return ((DataMonitor) scenario.protocol())
        .machine(
            scenario.settings(),
            scenario.network(),
            new Machine.Cast(
                scenario.pairs(),
                scenario.adversaries().stream()
                    .collect(
                        Collectors.toMap(
                            Adversary::id,
                            a ->
                                new Machine.Cheater(
                                    a.can(Adversary.Power.DUPLICATE),
                                    a.limit(kind),
                                    a.statedEdits())))));
  }

  static MachinePlay atRandom(Scenario scenario, RandomGenerator random) {
    MachinePlay play = new MachinePlay(scenario);
    Stream.generate(() -> play.machine.draw(random))
        .takeWhile(Optional::isPresent)
        .forEachOrdered(deed -> play.take(new Step.Deed(deed.orElseThrow())));
    return play;
  }

  static TraceReplayer follow(Scenario scenario, List<Value> modelSteps) {
    MachinePlay play = new MachinePlay(scenario);
    try {
      modelSteps.forEach(step -> play.take(new Step.Deed(play.machine.translate(step))));
      return new TraceReplayer(play.steps, play.trace(), List.of(), Optional.empty());
    } catch (BadValue e) {
      return new TraceReplayer(
          play.steps, play.trace(), List.of(), Optional.ofNullable(e.getMessage()));
    }
  }

  /** The steps that can still be taken, up to the violation if there is one. */
  static Optional<List<Step>> violatingPart(Scenario scenario, List<Step> steps, String property) {
    MachinePlay play = new MachinePlay(scenario);
    for (Step step : steps) {
      try {
        play.take(step);
      } catch (BadValue e) {
        continue;
      }
      if (play.machine.violations().containsKey(property)) {
        return Optional.of(play.steps);
      }
    }
    return Optional.empty();
  }

  Set<String> violations() {
    return machine.violations().keySet();
  }

  Machine.Taken take(Step step) {
    if (!(step instanceof Step.Deed deed)) {
      throw new BadValue(
          "this is a step of a routing protocol",
          scenario.vocabulary().name() + " has steps of its own");
    }
    Machine.Taken taken = machine.take(deed.deed());
    steps.add(step);
    story.add(taken.sentence());
    verdicts.add(taken.verdict());
    record(taken.step(), taken.verdict());
    return taken;
  }

  private void record(Value step, String verdict) {
    Map<NodeId, Value> changed = new HashMap<>(machine.states());
    Map<NodeId, Value.Fields> before = nodes;
    nodes = machine.states();
    changed.entrySet().removeAll(before.entrySet());
    Value outcome =
        Value.fields(Map.of("verdict", Value.of(verdict), "sent", new Value.SetOf(Set.of())));
    states.add(
        new Trace.State(
            Value.fields(
                Map.of(
                    "step",
                    step,
                    "outcome",
                    outcome,
                    "broken",
                    Value.set(machine.violations().keySet(), Value::of))),
            changed));
  }

  Trace trace() {
    return new Trace(states);
  }

  RandomPlay.Played played() {
    return new RandomPlay.Played(steps, machine.violations().keySet(), Set.of());
  }

  RandomPlay.Features features() {
    verdicts.addAll(machine.violations().keySet());
    return new RandomPlay.Features(verdicts, Set.of());
  }

  RunResult result() {
    Map<String, Verdict> properties = RunStatistics.verdicts(scenario, machine.violations());
    machine.unjudged().forEach(property -> properties.replace(property, Verdict.UNKNOWN));
    List<Finding> findings =
        scenario.expectations().stream()
            .map(
                e ->
                    e instanceof Expectation.Verdict verdict
                        ? Finding.of(scenario, verdict, properties)
                        : new Finding(
                            new Printer(scenario).expectation(e),
                            Optional.of("these steps have properties alone")))
            .toList();
    return new RunResult(
        scenario.network(),
        properties,
        machine.violations(),
        List.of(),
        List.of(),
        List.of(),
        Map.of(),
        machine.distrust(),
        findings,
        story,
        machine.caveats(),
        Map.of(),
        false);
  }
}
