package hopcheck.protocol.srp;

/** The checks of section IV that need no metrics, in the order in which a node makes them. */
public enum Check {
  /** A request comes from the last node in its list. */
  PRECURSOR,
  /** A request's list has no node twice, and does not have this node. */
  DUPLICATES,
  /** The destination verifies the request's authenticator. */
  REQUEST_MAC,
  /** A reply comes from the next node of its route. */
  SUCCESSOR,
  /** The reply's sender was overheard relaying this node's request. */
  FORWARD_LIST,
  /** The source verifies the reply's authenticator. */
  REPLY_MAC
}
