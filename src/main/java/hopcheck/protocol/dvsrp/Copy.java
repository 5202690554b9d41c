package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Query;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * A request as a node sent or answered it, with the neighbours that the node has overheard since.
 *
 * @param from the neighbour that it came from
 * @param serial the number of the node's own packet that began or answered it, or 0 at a relay
 */
public record Copy(
    Query query,
    int count,
    Bytes hash,
    NodeId from,
    int serial,
    Set<NodeId> forwardList,
    Set<NodeId> blacklist) {
  public Copy(Message rreq, NodeId from, int serial) {
    this(rreq.query(), rreq.count(), rreq.hash(), from, serial, new HashSet<>(), new HashSet<>());
  }

  /**
   * Operator Overhear. A neighbour that counts and hashes once more than this node did joins the
   * ForwardList (section III), and one that sends anything else joins the blacklist (section IV).
   * Returns the list that grew, if any.
   */
  public Optional<Effect.Change> overhear(NodeId sender, Message rreq, Sha256 sha256) {
    if (rreq.count() == count + 1L && sha256.leads(hash, 1, rreq.hash())) {
      return forwardList.add(sender) ? Optional.of(Effect.Change.FORWARD_LIST) : Optional.empty();
    }
    return blacklist.add(sender) ? Optional.of(Effect.Change.BLACKLIST) : Optional.empty();
  }
}
