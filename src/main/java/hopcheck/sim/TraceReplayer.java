package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Route;
import hopcheck.protocol.Value;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.BadValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Takes the real nodes through the model's steps, for as long as they can follow.
 *
 * @param steps the steps taken, in the scenario language
 * @param stuck why the next one could not be taken
 */
public record TraceReplayer(
    List<Step> steps, Trace trace, List<Accepted> accepted, Optional<String> stuck) {
  /** A route that a source accepted, and the packet that it took for it, as the model has that. */
  public record Accepted(Route route, Value.Fields packet) {}

  public static TraceReplayer follow(
      Scenario scenario, Deployment deployment, List<Value> modelSteps) {
    if (MachinePlay.suits(scenario)) {
      return MachinePlay.follow(scenario, modelSteps);
    }
    RadioSystem system = new RadioSystem(scenario, deployment, arc -> {});
    List<Trace.State> states = new ArrayList<>();
    Recorder.attach(system.world(), states);
    List<Accepted> accepted = new ArrayList<>();
    system
        .world()
        .observe(
            move -> {
              if (move.route().isPresent() && move.cause() instanceof Move.Received received) {
                accepted.add(
                    new Accepted(move.route().get(), deployment.describe(received.frame())));
              }
            });
    List<Step> steps = new ArrayList<>();
    try {
      for (Value modelStep : modelSteps) {
        if (modelStep.get("action").toString().equals("settle")) {
          system.settle();
          break;
        }
        Step step = translate(scenario, system, modelStep);
        system.take(step);
        steps.add(step);
      }
      return new TraceReplayer(steps, new Trace(states), accepted, Optional.empty());
    } catch (BadValue e) {
      return new TraceReplayer(
          steps, new Trace(states), accepted, Optional.ofNullable(e.getMessage()));
    }
  }

  public boolean violates() {
    return !trace
        .states()
        .get(trace.states().size() - 1)
        .shared()
        .get("broken")
        .elements()
        .isEmpty();
  }

  private static Step translate(Scenario scenario, RadioSystem system, Value step) {
    String action = step.get("action").toString();
    return switch (action) {
      case "receive", "lose" ->
          system.delivery(
              new Arc(step.get("from").node(), step.get("node").node()), action.equals("lose"));
      case "wake" -> new Step.Wake(step.get("node").node());
      case "tick" -> new Step.Tick(Duration.ofNanos(step.get("time").number()));
      case "send" -> send(scenario, system.world(), step);
      default ->
          scenario.events().stream()
              .filter(event -> Recorder.event(event, scenario.network()).equals(step))
              .min(Comparator.comparing(event -> !system.isNext(event)))
              .orElseThrow(() -> new BadValue("the scenario has no such event"));
    };
  }

  /** The step for a move of any run. The end of a run needs none. */
  static Optional<Step> stepFor(Move move, Scenario scenario, World world) {
    if (move.cause() instanceof Move.Happened happened) {
      return Optional.of(happened.event());
    } else if (move.cause() instanceof Move.Received received) {
      return Optional.of(
          new Step.Delivery(received.arc(), received.frame().packet().kind(), false));
    } else if (move.cause() instanceof Move.Lost lost) {
      return Optional.of(new Step.Delivery(lost.arc(), lost.frame().packet().kind(), true));
    } else if (move.cause() instanceof Move.Sent) {
      return Optional.of(send(scenario, world, new Recorder(world, List.of()).step(move.cause())));
    } else if (move.cause() instanceof Move.Ticked ticked) {
      return Optional.of(new Step.Tick(ticked.time()));
    }
    return move.actor().map(Step.Wake::new);
  }

  private static Step send(Scenario scenario, World world, Value step) {
    NodeId node = step.get("node").node();
    Value frame = step.get("frame");
    Value.Fields packet = (Value.Fields) frame.get("packet");
    PacketKind kind = scenario.vocabulary().packet(packet.get("kind").toString());
    List<NodeId> audience = nodes(step.get("audience"));
    List<NodeId> aim = audience.containsAll(world.inRange(node)) ? List.of() : audience;
    return new Step.Send(
        node,
        kind,
        Optional.of(frame.get("sender").node()).filter(sender -> !sender.equals(node)),
        kind.broadcast() ? aim : nodes(frame.get("to")),
        world.deployment().toEdits(packet));
  }

  private static List<NodeId> nodes(Value set) {
    return set.elements().stream().map(Value::node).toList();
  }
}
