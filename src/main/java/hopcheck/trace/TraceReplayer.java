package hopcheck.trace;

import hopcheck.engine.Systems;
import hopcheck.harness.Deployment;
import hopcheck.harness.Route;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Value;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Takes the Java nodes through the steps of a model's behaviour, for as long as they can follow.
 *
 * @param steps the steps taken, in the scenario language
 * @param stuck why the next one could not be taken
 */
public record TraceReplayer(
    List<Step> steps, Trace trace, List<Accepted> accepted, Optional<String> stuck) {
  /** A route that a source accepted, and the reply that carried it, as a model value. */
  public record Accepted(Route route, Value.Fields packet) {}

  public static TraceReplayer follow(
      Scenario scenario, Deployment deployment, List<Value> modelSteps) {
    TransitionSystem system = Systems.start(scenario, deployment);
    List<Trace.State> states = new ArrayList<>();
    Recorder.attach(system.execution(), scenario, states);
    List<Accepted> accepted = new ArrayList<>();
    system
        .execution()
        .observe(
            taken ->
                taken
                    .route()
                    .ifPresent(
                        route ->
                            accepted.add(
                                new Accepted(
                                    route,
                                    taken.received().orElseThrow().describe().record("packet")))));
    List<Step> steps = new ArrayList<>();
    try {
      for (Value modelStep : modelSteps) {
        Step step = system.fromModel(modelStep);
        if (step instanceof Step.Settle) {
          system.finish();
          break;
        }
        system.take(step);
        steps.add(step);
      }
      return new TraceReplayer(steps, new Trace(states), accepted, Optional.empty());
    } catch (BadValue e) {
      return new TraceReplayer(
          steps, new Trace(states), accepted, Optional.ofNullable(e.getMessage()));
    }
  }

  /** Whether any of the protocol's properties is violated by the end. */
  public boolean violates() {
    return !trace
        .states()
        .get(trace.states().size() - 1)
        .shared()
        .get("broken")
        .elements()
        .isEmpty();
  }
}
