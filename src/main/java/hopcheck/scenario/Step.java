package hopcheck.scenario;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Machine;
import hopcheck.protocol.PacketKind;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One step of an exact order of events, deliveries and adversary moves. */
public sealed interface Step {
  /** A step that the timeline calls for. */
  sealed interface Event extends Step {}

  record Discover(NodeId source, NodeId target) implements Event {}

  record LinkChange(Arc arc, boolean twoWay, boolean up) implements Event {
    /** The directions that change. */
    public List<Arc> arcs(Network network) {
      return (twoWay ? Stream.of(arc, arc.reversed()) : Stream.of(arc))
          .filter(network::has)
          .toList();
    }
  }

  /** The oldest frame on its way over this arc arrives, or is lost. */
  record Delivery(Arc arc, PacketKind kind, boolean lost) implements Step {}

  /** A step of a companion's own. */
  record Deed(Machine.Deed deed) implements Step {}

  /** A node's timer expires. */
  record Wake(NodeId node) implements Step {}

  /** The clock goes on to this time. What is due earlier happens in the order planned. */
  record Tick(Duration time) implements Step {}

  /**
   * An adversary sends a packet that the edits spell out.
   *
   * @param as the node whose frame it repeats, or in whose name it sends
   * @param to the addressee, or whom a broadcast is aimed at
   */
  record Send(NodeId node, PacketKind kind, Optional<NodeId> as, List<NodeId> to, List<Edit> edits)
      implements Step {}
}
