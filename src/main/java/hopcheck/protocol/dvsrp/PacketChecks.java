package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Query;
import java.util.function.Predicate;

/**
 * The checks of sections III and IV at one node. The caller passes in {@link #nextHash}, so that it
 * is computed only once: it is both the first step in checking the packet's chain and the value
 * that a relay sends on.
 *
 * @param validate the paper's Validate(A_IN)
 */
public record PacketChecks(
    NodeId self, Parameters parameters, Checks checks, Keyring keys, Predicate<Message> validate) {
  /** Operator Oversize. It is tested first, so that no packet can make a node hash without end. */
  public boolean isOversize(Message packet) {
    return packet.header().limit() > parameters.maxNodes()
        || packet.count() < 1
        || packet.count() > parameters.maxNodes();
  }

  /**
   * Operator RequestVerdict. The paper words the test of the count as the case that fails, NC ≥
   * MNC.
   */
  public Checks requestVerdict(Message rreq, Bytes nextHash) {
    Query query = rreq.query();
    boolean atTarget = self.equals(query.target());
    return checks
        .require(Check.REQUEST_COUNT, () -> rreq.count() < rreq.header().limit())
        .require(Check.REQUEST_CHAIN, () -> onChain(rreq, nextHash))
        .require(Check.ORIGIN, () -> validate.test(rreq))
        .require(
            Check.REQUEST_MAC,
            () -> !atTarget || rreq.isAuthentic(keys, query.source(), parameters));
  }

  /**
   * Operator ReplyVerdict. The destination never relays, so it needs no place on a ForwardList.
   *
   * @param served how many replies to this query the node has taken from the sender
   */
  public Checks replyVerdict(NodeId sender, Message rrep, Bytes nextHash, Copy copy, int served) {
    Query query = rrep.query();
    int length = rrep.header().limit();
    boolean atSource = self.equals(query.source());
    return checks
        .require(
            Check.FORWARD_LIST,
            () -> copy.forwardList().contains(sender) || sender.equals(query.target()))
        .require(Check.BLACKLIST, () -> !copy.blacklist().contains(sender))
        .require(Check.REPLY_COUNT, () -> rrep.count() < length)
        .require(Check.REPLY_CHAIN, () -> onChain(rrep, nextHash))
        .require(Check.ROUTE_LENGTH, () -> length - rrep.count() == copy.count())
        .require(Check.ORIGIN, () -> validate.test(rrep))
        .require(Check.REPLY_LIMIT, () -> atSource || served < parameters.replies())
        .require(
            Check.REPLY_MAC, () -> !atSource || rrep.isAuthentic(keys, query.target(), parameters));
  }

  public Bytes nextHash(Message packet) {
    return keys.sha256().hash(packet.hash(), 1);
  }

  /**
   * Operator OnChain: hashing the packet's hash once for each node left up to the limit gives its
   * anchor.
   */
  private boolean onChain(Message packet, Bytes nextHash) {
    int steps = packet.header().limit() - packet.count();
    Bytes anchor = packet.header().anchor();
    return steps == 0
        ? packet.hash().equals(anchor)
        : keys.sha256().leads(nextHash, steps - 1, anchor);
  }
}
