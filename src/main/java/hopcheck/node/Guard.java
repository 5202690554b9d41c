package hopcheck.node;

/** The checks that no scenario can switch off, because a node could not go on without them. */
public enum Guard {
  /** A reply's route does not include this node. */
  OFF_ROUTE,
  /** A reply answers a query that the node does not know, or that a newer one has replaced. */
  STALE_QUERY,
  /** A packet's counts would make the node hash more often than the longest route needs. */
  MAX_NODES,
  /** A request has come by a path that is worse than the source will accept. */
  THRESHOLD,
  /**
   * An advertisement is not newer than its author's last, or an AODV route is older than one known.
   */
  SEQUENCE,
  /** An advertisement's author is not a neighbour. */
  NEIGHBOUR
}
