package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.protocol.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A request as a node sent or answered it, and all that the node has kept for it since.
 *
 * @param serial which of the node's own packets it began or was answered by, or 0
 */
record Copy(
    Query query,
    int count,
    Bytes hash,
    NodeId from,
    int serial,
    Set<NodeId> forwardList,
    Set<NodeId> blacklist,
    List<Entry> routes) {
  /** A row of the forwarding table. */
  record Entry(Bytes routeId, NodeId successor) {}

  Copy(Message rreq, NodeId from, int serial) {
    this(
        rreq.query(),
        rreq.count(),
        rreq.hash(),
        from,
        serial,
        new HashSet<>(),
        new HashSet<>(),
        new ArrayList<>());
  }

  /** Operator Overhearing. Returns the list that grew, if any. */
  Optional<String> overhear(NodeId sender, Message rreq, Sha256 sha256) {
    if (rreq.count() == count + 1L && sha256.leads(hash, 1, rreq.hash())) {
      return forwardList.add(sender) ? Optional.of("ForwardList") : Optional.empty();
    }
    return blacklist.add(sender) ? Optional.of("blacklist") : Optional.empty();
  }

  /** Operator Served. */
  int served(NodeId sender) {
    int served = 0;
    for (Entry entry : routes) {
      served += entry.successor().equals(sender) ? 1 : 0;
    }
    return served;
  }
}
