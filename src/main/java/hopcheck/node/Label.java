package hopcheck.node;

import hopcheck.network.NodeId;
import java.util.Optional;

/** What a data packet carries so that each node on its way can find the next hop. */
public interface Label {
  /** The next hop, if the label itself lists the route and this node is on it. */
  default Optional<NodeId> nextFor(NodeId node) {
    return Optional.empty();
  }
}
