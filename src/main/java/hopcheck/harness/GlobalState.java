package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Node;
import java.time.Duration;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;

/** What a property monitor may see of a run, at any moment of it. */
public interface GlobalState {
  /** The node with this id, unless it is an adversary. */
  Optional<Node<?>> correct(NodeId id);

  /** The links that are down now. Unless the protocol keeps tables, this is a live view. */
  Set<Arc> down();

  /** The time, if the run has a clock. */
  Optional<Duration> time();

  /** The source and target of each discovery so far, the earliest first. */
  Collection<Arc> discoveries();
}
