package hopcheck.protocol.srpqos;

/** The checks of section IV, in a node's order. It also tests epsilon on overheard requests. */
public enum Check {
  /** A request comes from the last node in its NodeList. */
  PRECURSOR,
  /** The NodeList has no node twice, and does not have this node. */
  DUPLICATES,
  /** The MetricList is as long as the NodeList. */
  LIST_LENGTHS,
  /** The destination verifies the request's authenticator. */
  REQUEST_MAC,
  /** A reply comes from the next node of its route. */
  SUCCESSOR,
  /** The reply's sender was overheard relaying this node's request. */
  FORWARD_LIST,
  /**
   * A neighbour's metric for their common link is within epsilon of this node's own measurement.
   */
  EPSILON,
  /** The reply agrees with what this node relayed, up to this node. */
  PREFIX,
  /** The source verifies the reply's authenticator. */
  REPLY_MAC
}
