package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;

/** What a referee may see of a run, at any moment of it. */
public interface GlobalState {
  /** Empty for an adversary. */
  Optional<Node> correct(NodeId id);

  Set<Arc> down();

  /** The ends of the discoveries so far, the earliest first. */
  Collection<Arc> discoveries();
}
