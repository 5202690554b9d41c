package hopcheck.sim.traffic;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A source, a target, and the route that data takes from the one to the other. */
final class EndPair {
  /** A route in use. Each node on it remembers the previous hop, to send route errors back. */
  static final class ActiveRoute {
    final Label label;
    final Map<NodeId, NodeId> precursors = new HashMap<>();

    /** When each node last reported this route as broken. */
    final Map<NodeId, Long> reported = new HashMap<>();

    ActiveRoute(Label label) {
      this.label = label;
    }
  }

  final ForwardingNode source;
  final ForwardingNode target;
  @Nullable ActiveRoute route;

  /** How many routes this pair has had. */
  long routesTaken;

  /** How many of this pair's packets are in the source's send buffer. */
  int waiting;

  /** When this pair's last flow ends. */
  long busyUntil;

  /** Whether some node has been unable to forward this pair's data. */
  boolean hasBroken;

  EndPair(ForwardingNode source, ForwardingNode target) {
    this.source = source;
    this.target = target;
  }

  Arc ends() {
    return new Arc(source.id(), target.id());
  }

  void take(Label label) {
    route = new ActiveRoute(label);
    routesTaken++;
  }
}
