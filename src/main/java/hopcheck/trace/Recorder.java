package hopcheck.trace;

import hopcheck.harness.Execution;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Writes a run down as a trace, in the terms of the model. */
public final class Recorder {
  private final Execution run;
  private final Network network;
  private final List<String> ownProperties;
  private final List<Trace.State> states;
  private final Map<NodeId, Value> current = new HashMap<>();
  private final Set<String> broken = new TreeSet<>();

  private Recorder(Execution run, Scenario scenario, List<Trace.State> states) {
    this.run = run;
    this.network = scenario.network();
    this.ownProperties = scenario.ownProperties().stream().map(OwnProperty::name).toList();
    this.states = states;
  }

  /** Adds the first state to the list now, and one more after each step. */
  public static void attach(Execution run, Scenario scenario, List<Trace.State> states) {
    Recorder recorder = new Recorder(run, scenario, states);
    recorder.add(
        Value.action("init"),
        Transition.OK,
        List.of(),
        recorder.statesOf(scenario.network().nodes().stream()));
    run.observe(recorder::record);
  }

  private void record(Transition taken) {
    Step step = taken.step();
    broken.addAll(taken.violations().keySet());
    // Leave out the scenario's own properties, so that a trace depends only on the protocol.
    ownProperties.forEach(broken::remove);
    boolean anyNodeMayChange =
        step instanceof Step.Action
            || (step instanceof Step.Event && run.deployment().timing().settles());
    Map<NodeId, Value> changed =
        statesOf(anyNodeMayChange ? network.nodes().stream() : step.actor().stream());
    if (anyNodeMayChange) {
      changed.entrySet().removeAll(current.entrySet());
    }
    add(run.toModel(taken), taken.verdict(), taken.sent(), changed);
  }

  private void add(
      Value step, String verdict, List<Transmission<?>> sent, Map<NodeId, Value> changed) {
    Value outcome =
        Value.fields(
            Map.of("verdict", Value.of(verdict), "sent", Value.set(sent, Transmission::describe)));
    states.add(
        new Trace.State(
            Value.fields(
                Map.of("step", step, "outcome", outcome, "broken", Value.set(broken, Value::of))),
            changed));
    current.putAll(changed);
  }

  private Map<NodeId, Value> statesOf(Stream<NodeId> nodes) {
    Map<NodeId, Value> described = new HashMap<>();
    nodes.filter(run::isCorrect).forEach(id -> described.put(id, run.state(id)));
    return described;
  }
}
