package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Value;
import hopcheck.scenario.Step;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes down a world's moves in the terms of module Radio. */
public final class Recorder {
  private final World world;
  private final List<Trace.State> states;
  private final Set<String> broken = new TreeSet<>();

  Recorder(World world, List<Trace.State> states) {
    this.world = world;
    this.states = states;
  }

  static void attach(World world, List<Trace.State> states) {
    Recorder recorder = new Recorder(world, states);
    recorder.add(action("init"), Move.OK, List.of(), world.network().nodes().stream());
    world.observe(recorder::record);
  }

  /** An entry of Case.timeline, which is also the step that makes it happen. */
  public static Value event(Step.Event event, Network network) {
    if (event instanceof Step.Discover discovery) {
      return action("discover")
          .with("node", Value.of(discovery.source()))
          .with("target", Value.of(discovery.target()));
    }
    Step.LinkChange change = (Step.LinkChange) event;
    return action(change.up() ? "link-up" : "link-down")
        .with("links", Value.set(change.arcs(network), Value::of));
  }

  private void record(Move move) {
    broken.addAll(move.violations().keySet());
    boolean reachesAll = move.cause() instanceof Move.Happened && world.deployment().settles();
    add(
        step(move.cause()),
        move.verdict(),
        move.sent(),
        reachesAll ? world.network().nodes().stream() : move.actor().stream());
  }

  private void add(Value step, String verdict, List<Frame> sent, Stream<NodeId> changed) {
    Value outcome =
        Value.fields(Map.of("verdict", Value.of(verdict), "sent", Value.set(sent, this::frame)));
    states.add(
        new Trace.State(
            Value.fields(
                Map.of("step", step, "outcome", outcome, "broken", Value.set(broken, Value::of))),
            changed
                .filter(world::isCorrect)
                .collect(Collectors.toMap(id -> id, id -> world.node(id).state()))));
  }

  Value step(Move.Cause cause) {
    if (cause instanceof Move.Happened happened) {
      return event(happened.event(), world.network());
    } else if (cause instanceof Move.Received received) {
      return delivery("receive", received.arc());
    } else if (cause instanceof Move.Lost lost) {
      return delivery("lose", lost.arc());
    } else if (cause instanceof Move.Sent sent) {
      return action("send")
          .with("node", Value.of(sent.node()))
          .with("frame", bare(frame(sent.frame())))
          .with("audience", Value.set(sent.audience(), Value::of));
    } else if (cause instanceof Move.Ticked ticked) {
      return action("tick").with("time", Value.of(ticked.time().toNanos()));
    } else if (cause instanceof Move.Settled) {
      return action("settle");
    }
    return action("wake").with("node", Value.of(((Move.Woke) cause).node()));
  }

  /** Operator Bare: an adversary chooses the bytes, and the model works their paths out. */
  private static Value bare(Value.Fields frame) {
    Value.Fields packet = (Value.Fields) frame.get("packet");
    return packet.has(Trails.FIELD)
        ? frame.with("packet", packet.with(Trails.FIELD, new Value.SetOf(Set.of())))
        : frame;
  }

  private Value.Fields frame(Frame frame) {
    return Value.fields(
        Map.of(
            "sender", Value.of(frame.sender()),
            "to", Value.set(frame.to().stream().toList(), Value::of),
            "packet", world.deployment().describe(frame)));
  }

  private static Value delivery(String name, Arc arc) {
    return action(name).with("node", Value.of(arc.to())).with("from", Value.of(arc.from()));
  }

  private static Value.Fields action(String name) {
    return Value.fields(Map.of("action", Value.of(name)));
  }
}
