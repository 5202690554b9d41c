package hopcheck.protocol;

import hopcheck.network.NodeId;
import java.util.Arrays;
import java.util.Optional;

/** A packet on the air. It names its sender and, unless it is a broadcast, whom it is for. */
public record Frame(NodeId sender, Optional<NodeId> to, Packet packet) {
  public static Frame broadcast(NodeId sender, Packet packet) {
    return new Frame(sender, Optional.empty(), packet);
  }

  public static Frame unicast(NodeId sender, NodeId to, Packet packet) {
    return new Frame(sender, Optional.of(to), packet);
  }

  /** Whether the two are alike on the air, whatever paths they have come by. */
  public boolean hasSameBytes(Frame other) {
    return sender.equals(other.sender)
        && to.equals(other.to)
        && Arrays.equals(packet.encode(), other.packet.encode());
  }

  public Frame with(Packet changed) {
    return new Frame(sender, to, changed);
  }

  public boolean isFor(NodeId node) {
    return to.isEmpty() || to.get().equals(node);
  }
}
