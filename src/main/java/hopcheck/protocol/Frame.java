package hopcheck.protocol;

import hopcheck.network.NodeId;
import java.util.Optional;

/** A packet on the air. It names its sender and, unless it is a broadcast, whom it is for. */
public record Frame(NodeId sender, Optional<NodeId> to, Packet packet) {
  public static Frame broadcast(NodeId sender, Packet packet) {
    return new Frame(sender, Optional.empty(), packet);
  }

  public static Frame unicast(NodeId sender, NodeId to, Packet packet) {
    return new Frame(sender, Optional.of(to), packet);
  }

  public boolean isFor(NodeId node) {
    return to.isEmpty() || to.get().equals(node);
  }
}
