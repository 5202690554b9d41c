package hopcheck.engine;

import hopcheck.harness.Frame;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Position;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The radio's steps as records of the model, which is the form that they have in a trace. */
public final class ModelSteps {
  private ModelSteps() {}

  /** An entry of Case.timeline, which is also the step that makes the event happen. */
  public static Value.Fields event(Step.Event event, Network network) {
    if (event instanceof Step.LinkChange change) {
      return change.toModel(network);
    }
    Step.Discover discovery = (Step.Discover) event;
    return by("discover", discovery.source()).with("target", Value.of(discovery.target()));
  }

  static Value.Fields describe(Transition taken, Network network) {
    Step step = taken.step();
    if (step instanceof Step.Event event) {
      return event(event, network);
    } else if (step instanceof Step.Delivery delivery) {
      return delivery(delivery.lost() ? "lose" : "receive", delivery.arc());
    } else if (step instanceof Step.Send send) {
      return send(send.node(), taken.sent().get(0).describe(), taken.audience());
    } else if (step instanceof Step.Tick tick) {
      return tick(tick.time().toNanos());
    }
    return step instanceof Step.Wake wake ? by("wake", wake.node()) : Value.action("settle");
  }

  /** One step of each kind, with an item in each list and set, so that their types show. */
  static <P extends Packet> List<Value.Fields> examples(
      Scenario scenario, RoutingDeployment<P> deployment) {
    NodeId anyone = scenario.network().nodes().first();
    Arc arc = new Arc(anyone, anyone);
    List<Value.Fields> steps = new ArrayList<>();
    steps.add(event(new Step.Discover(anyone, anyone), scenario.network()));
    Stream.of("link-up", "link-down")
        .forEach(
            name ->
                steps.add(Value.action(name).with("links", Value.set(List.of(arc), Value::of))));
    steps.addAll(List.of(delivery("receive", arc), delivery("lose", arc)));
    if (deployment.timing().hasClock()) {
      steps.add(tick(0));
    }
    if (deployment.timing().settles()) {
      steps.addAll(List.of(by("wake", anyone), Value.action("settle")));
    }
    for (PacketKind kind : scenario.vocabulary().packets()) {
      P packet =
          deployment.adversary(Position.alone(anyone)).forge(kind, new Query(anyone, anyone, 1));
      Value.Fields frame =
          new Transmission<>(Frame.broadcast(anyone, packet), deployment.schema(), Optional.empty())
              .describe();
      Value nodes = Value.set(List.of(anyone), Value::of);
      steps.add(by("send", anyone).with("frame", frame.with("to", nodes)).with("audience", nodes));
    }
    return steps;
  }

  private static Value.Fields send(NodeId node, Value.Fields frame, List<NodeId> audience) {
    return by("send", node)
        .with("frame", frame.with("packet", PacketPaths.bare(frame.record("packet"))))
        .with("audience", Value.set(audience, Value::of));
  }

  private static Value.Fields tick(long nanos) {
    return Value.action("tick").with("time", Value.of(nanos));
  }

  private static Value.Fields delivery(String action, Arc arc) {
    return by(action, arc.to()).with("from", Value.of(arc.from()));
  }

  private static Value.Fields by(String action, NodeId node) {
    return Value.action(action).with("node", Value.of(node));
  }
}
