package hopcheck.protocol.dvsrp;

/**
 * The checks of sections III and IV. {@link PacketChecks} has the order in which a node makes them.
 */
public enum Check {
  /** A request's count is below its limit. */
  REQUEST_COUNT,
  /** A request's hash leads to its anchor in exactly the steps that are left up to the limit. */
  REQUEST_CHAIN,
  /** The destination verifies the request's authenticator. */
  REQUEST_MAC,
  /** A reply's sender was overheard relaying the request with the right count. */
  FORWARD_LIST,
  /** A reply's sender was never overheard relaying the request with a wrong count. */
  BLACKLIST,
  /** A reply's count is below the route's length. */
  REPLY_COUNT,
  /** A reply's hash leads to its anchor in exactly the steps that are left up to that length. */
  REPLY_CHAIN,
  /** A reply's length less its count equals the count of the request that this node sent. */
  ROUTE_LENGTH,
  /** A request or a reply really stems from the end node that it names. */
  ORIGIN,
  /** A relay passes on only so many replies from one neighbour for one query. */
  REPLY_LIMIT,
  /** The source verifies the reply's authenticator. */
  REPLY_MAC
}
