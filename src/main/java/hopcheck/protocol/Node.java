package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A correct node: a state machine with no clock, thread or I/O of its own, so that the simulator,
 * the step-by-step replay and the benchmarks all drive the same code.
 */
public interface Node {
  /** Whatever a node needs to know about a timer of its own when it expires. */
  interface Timer {
    default Object key() {
      return this;
    }
  }

  /** What a data packet carries to stay on one route. */
  interface Label {}

  List<Effect> discover(NodeId target);

  /** Some source has begun a discovery of this node. It may set timers. */
  default List<Effect> onTargeted() {
    return List.of();
  }

  /** These links are down now. It may set timers. */
  default List<Effect> notice(Set<Arc> down) {
    return List.of();
  }

  /** Takes a packet that was broadcast, or sent to this node. */
  List<Effect> receive(NodeId sender, Packet packet);

  default List<Effect> wake(Timer timer) {
    return List.of();
  }

  /** Where data with this label goes next, if this node knows. */
  Optional<NodeId> forward(Label label);

  Map<Cost, Long> costs();

  /** The node's state as the model has it: the value of Observed. */
  Value.Fields state();
}
