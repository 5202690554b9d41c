package hopcheck.node;

import hopcheck.network.NodeId;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A node that keeps one route for each destination, as AODV does. Under 'repair on' it is told when
 * a route breaks, and how time passes.
 */
public interface RouteTable {
  /** The label for this node's own data, if it has a route, even one that it did not ask for. */
  Optional<Label> routeTo(NodeId target);

  /** Whether a route error's sequence number is older than the route's. 0 means unknown. */
  boolean ignoresError(NodeId target, int reported);

  /**
   * Gives a route up. Returns the destination's sequence number, for the route error that follows.
   *
   * @param reported the number in the route error that has caused this, if one has
   */
  int invalidate(NodeId target, OptionalInt reported);

  /** Ages the table by one second. */
  void age();
}
