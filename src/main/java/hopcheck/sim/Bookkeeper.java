package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import org.jspecify.annotations.Nullable;

/** Tells a companion, if there is one, what the nodes count and what really becomes of the data. */
record Bookkeeper(@Nullable MonitorDriver watch, EventQueue events) {
  /** A node books a packet's arrival when it decides what to do with it. */
  void received(DataPacket packet, ForwardingNode at) {
    if (watch != null && packet.previous != null) {
      watch
          .books()
          .received(
              packet.previous,
              at.id(),
              packet.size,
              packet.hops == 1,
              at.id().equals(packet.lane.target.id()));
    }
  }

  /** After the hop has been added to the packet's count. */
  void sent(DataPacket packet, ForwardingNode at, NodeId next) {
    if (watch != null) {
      watch
          .books()
          .sent(at.id(), next, packet.size, packet.hops == 1, next.equals(packet.lane.target.id()));
    }
  }

  /** Both book the packet as one whose destination is the accomplice. */
  void deliveredTo(NodeId accomplice, DataPacket packet, ForwardingNode at) {
    if (watch != null) {
      watch.books().sent(at.id(), accomplice, packet.size, false, true);
      watch.books().received(at.id(), accomplice, packet.size, false, true);
    }
  }

  void entrusted(DataPacket packet, ForwardingNode from, ForwardingNode cheater) {
    if (watch != null) {
      watch.books().entrusted(from.id(), cheater.id(), packet.size);
    }
  }

  void dropped(DataPacket packet, ForwardingNode at) {
    if (watch != null && packet.hops > 0) {
      watch.books().dropped(at.id(), packet.size, events.now());
    }
  }

  void lost(Arc arc) {
    if (watch != null) {
      watch.books().lost(arc);
    }
  }
}
