package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import java.util.Arrays;
import java.util.Optional;

/** A packet on the air. It names its sender and, unless it is a broadcast, whom it is for. */
public record Frame<P extends Packet>(NodeId sender, Optional<NodeId> to, P packet) {
  public static <P extends Packet> Frame<P> broadcast(NodeId sender, P packet) {
    return new Frame<>(sender, Optional.empty(), packet);
  }

  /** Whether two frames have the same sender, addressee and bytes, whatever paths they came by. */
  public boolean hasSameBytes(Frame<P> other) {
    return sender.equals(other.sender)
        && to.equals(other.to)
        && Arrays.equals(packet.encode(), other.packet.encode());
  }

  public Frame<P> with(P changed) {
    return new Frame<>(sender, to, changed);
  }

  public PacketKind kind() {
    return packet.kind();
  }

  public boolean isFor(NodeId node) {
    return to.isEmpty() || to.get().equals(node);
  }
}
