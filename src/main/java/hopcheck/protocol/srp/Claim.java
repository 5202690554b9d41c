package hopcheck.protocol.srp;

import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import java.util.List;
import java.util.stream.Stream;

/** What a packet of plain SRP says: its query, and the relays from the source's side on. */
public record Claim(Query query, List<NodeId> nodes) implements SourceRoute {
  /** The request as this node relays it, with itself added to the list. */
  public Claim extended(NodeId node) {
    return new Claim(query, Stream.concat(nodes.stream(), Stream.of(node)).toList());
  }
}
