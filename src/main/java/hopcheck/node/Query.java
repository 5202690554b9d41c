package hopcheck.node;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;

/** The triplet S, T, Q that identifies a discovery. Each source numbers its queries from 1. */
public record Query(NodeId source, NodeId target, long number) {
  public Arc ends() {
    return new Arc(source, target);
  }

  /**
   * The end that makes packets of this kind: the source for requests, and the target for replies.
   */
  public NodeId originator(PacketKind kind) {
    return kind.broadcast() ? source : target;
  }

  public NodeId otherEnd(NodeId end) {
    return end.equals(source) ? target : source;
  }
}
