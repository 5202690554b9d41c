package hopcheck.node;

import hopcheck.network.NodeId;
import java.util.Optional;

/**
 * A node that keeps one route for each destination, as AODV does. Under 'repair on' it is told when
 * a route breaks, and how time passes.
 */
public interface RouteTable {
  /** The label for this node's own data, if it has a route, however it came by that. */
  Optional<Label> routeTo(NodeId target);

  /**
   * Gives a route up. Returns the destination's sequence number, for the route error that follows.
   *
   * @param reported the number in the route error that has caused this, or 0
   */
  int invalidate(NodeId target, int reported);

  /** One second has passed. */
  void age();
}
