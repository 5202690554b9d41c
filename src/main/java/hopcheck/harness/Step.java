package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One step of a run. Scripts, random runs, traces and stories all use this type. */
public sealed interface Step {
  /** The node that takes the step, if a single one does. */
  default Optional<NodeId> actor() {
    return Optional.empty();
  }

  /** A step that the scenario's timeline calls for. */
  sealed interface Event extends Step {}

  /** A source asks for a route. */
  record Discover(NodeId source, NodeId target) implements Event {
    public Arc ends() {
      return new Arc(source, target);
    }

    @Override
    public Optional<NodeId> actor() {
      return Optional.of(source);
    }
  }

  /** A link comes up or goes down. */
  record LinkChange(Arc arc, boolean twoWay, boolean up) implements Event {
    public Value.Fields toModel(Network network) {
      return Value.action(up ? "link-up" : "link-down")
          .with("links", Value.set(arcs(network), Value::of));
    }

    /** The one or two directions of the link that this step changes. */
    public List<Arc> arcs(Network network) {
      boolean back = twoWay && network.has(arc.reversed());
      if (network.has(arc)) {
        return back ? List.of(arc, arc.reversed()) : List.of(arc);
      }
      return back ? List.of(arc.reversed()) : List.of();
    }
  }

  /** The oldest frame on its way over this arc arrives, or is lost. */
  record Delivery(Arc arc, PacketKind kind, boolean lost) implements Step {
    @Override
    public Optional<NodeId> actor() {
      return lost ? Optional.empty() : Optional.of(arc.to());
    }
  }

  /** A node's timer expires. */
  record Wake(NodeId node) implements Step {
    @Override
    public Optional<NodeId> actor() {
      return Optional.of(node);
    }
  }

  /** The clock advances to this time. Steps due earlier happen first, in the order planned. */
  record Tick(Duration time) implements Step {}

  /**
   * An adversary sends the packet that the edits describe.
   *
   * @param as the node whose frame it repeats, or in whose name it sends
   * @param to the addressee, or the nodes that a broadcast is aimed at
   */
  record Send(NodeId node, PacketKind kind, Optional<NodeId> as, List<NodeId> to, List<Edit> edits)
      implements Step {
    @Override
    public Optional<NodeId> actor() {
      return Optional.of(node);
    }
  }

  /** An action of a protocol that has steps of its own, such as "M drops". */
  record Action(Optional<NodeId> actor, String verb, List<Edit> details) implements Step {}

  /** Nothing is left to happen, and the run is judged. Scripts leave this step out. */
  record Settle() implements Step {}
}
