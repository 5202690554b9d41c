package hopcheck.node;

import hopcheck.network.NodeId;

/**
 * A node of a protocol whose packets list their route. Its checks are public, because an
 * independent adversary ignores the packets that a correct node in its place would reject.
 */
public interface SourceRouteNode<P> extends Node<P> {
  /** Operator RequestVerdict. */
  Checks requestVerdict(NodeId sender, P rreq);

  /** Operator ReplyVerdict. */
  Checks replyVerdict(NodeId sender, P rrep);

  /**
   * Operator Overhear: updates the ForwardLists by a neighbour's request. Returns whether any grew.
   */
  boolean overhear(NodeId sender, P rreq);

  /** Keeps a copy of a request that this node has sent, with the neighbour that it came from. */
  void remember(P rreq, NodeId from);
}
