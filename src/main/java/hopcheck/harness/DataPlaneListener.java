package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;

/** Is told what becomes of each data packet in a timed run. Sizes are in bytes. */
public interface DataPlaneListener {
  DataPlaneListener NONE = new DataPlaneListener() {};

  /**
   * A node counts a packet as sent. The flags say whether this is the packet's first hop, from its
   * source, and whether it is the last, to its destination.
   */
  default void sent(NodeId from, NodeId to, int size, boolean first, boolean last) {}

  /** A node counts a packet as received. */
  default void received(NodeId from, NodeId to, int size, boolean first, boolean last) {}

  /** An adversary has really been given a packet to forward, whatever it counts. */
  default void entrusted(NodeId from, NodeId adversary, int size) {}

  /** A node has really dropped a packet, at this time in nanoseconds. */
  default void dropped(NodeId node, int size, long now) {}

  /** A link has lost a packet. */
  default void lost(Arc arc) {}
}
