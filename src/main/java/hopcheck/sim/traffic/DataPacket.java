package hopcheck.sim.traffic;

import hopcheck.network.NodeId;
import hopcheck.node.Label;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A data packet or an acknowledgement, on its way. */
final class DataPacket {
  /** One direction of a flow. */
  static final class Lane {
    final ForwardingNode source;
    final ForwardingNode target;
    final FlowStatistics statistics;
    final Consumer<DataPacket> receiver;

    /** The label of the route in use, once there is one. */
    @Nullable Label label;

    Lane(
        ForwardingNode source,
        ForwardingNode target,
        FlowStatistics statistics,
        Consumer<DataPacket> receiver) {
      this.source = source;
      this.target = target;
      this.statistics = statistics;
      this.receiver = receiver;
    }
  }

  final Lane lane;
  final Label label;
  final int size;
  final long sentAt;

  /** The transport's segment or acknowledgement. */
  final Object content;

  /** With source routing, the hops that are left. */
  @Nullable Iterator<NodeId> path;

  /** The neighbour that it has come from, unless by a tunnel. */
  @Nullable NodeId previous;

  int hops;
  boolean intercepted;
  boolean overheard;

  /** When the packet leaves the queue of the link that it is crossing. */
  long leaves;

  /** Whether that link has gone down under the packet. */
  boolean cutOff;

  /** The next packet on that link. */
  @Nullable DataPacket behind;

  /** A copy that goes the same way, and counts in no figure. */
  DataPacket duplicate() {
    Lane aside = new Lane(lane.source, lane.target, new FlowStatistics(), packet -> {});
    aside.label = lane.label;
    DataPacket copy = new DataPacket(aside, label, size, sentAt, content);
    copy.path = path;
    copy.previous = previous;
    copy.hops = hops;
    return copy;
  }

  DataPacket(Lane lane, Label label, int size, long sentAt, Object content) {
    this.lane = lane;
    this.label = label;
    this.size = size;
    this.sentAt = sentAt;
    this.content = content;
  }
}
