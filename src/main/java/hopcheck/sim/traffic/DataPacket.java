package hopcheck.sim.traffic;

import hopcheck.network.NodeId;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A data packet or an acknowledgement, on its way. */
final class DataPacket {
  /** One direction of a flow. */
  record Lane(EndPair pair, FlowStatistics statistics, Consumer<DataPacket> receiver) {}

  final Lane lane;
  final int size;

  /** When the transport handed it over, which may be long before it has a route. */
  final long sentAt;

  /** The transport's segment or acknowledgement. */
  final Object content;

  /** The route with which the packet has left its source. */
  EndPair.@Nullable ActiveRoute route;

  /** With source routing, the hops that are left. */
  @Nullable Iterator<NodeId> path;

  /** The neighbour that the packet has come from, unless it came by a tunnel. */
  @Nullable NodeId previous;

  /**
   * The numbers of the nodes visited, to detect a loop. Null once a loop is found, or if the
   * protocol discovers routes on demand.
   */
  @Nullable BitSet passed;

  /** The first adversary that has diverted the packet from its route. */
  @Nullable NodeId redirectedBy;

  int hops;
  boolean intercepted;
  boolean overheard;

  /** When the packet leaves the queue of the link that it is crossing. */
  long leaves;

  /** Whether the link went down while the packet was queued on it or crossing it. */
  boolean cutOff;

  /** The packet behind this one on the link that it is crossing. */
  @Nullable DataPacket behind;

  DataPacket(Lane lane, int size, long sentAt, Object content) {
    this.lane = lane;
    this.size = size;
    this.sentAt = sentAt;
    this.content = content;
  }

  /** The packet's route, once it has left its source. */
  EndPair.ActiveRoute route() {
    return Objects.requireNonNull(route);
  }

  boolean isFor(NodeId node) {
    return node.equals(lane.pair().target.id());
  }

  /** A copy that goes the same way, and counts in no figure. */
  DataPacket duplicate() {
    Lane aside = new Lane(lane.pair(), new FlowStatistics(), packet -> {});
    DataPacket copy = new DataPacket(aside, size, sentAt, content);
    copy.route = route;
    copy.path = path;
    copy.previous = previous;
    copy.hops = hops;
    return copy;
  }
}
