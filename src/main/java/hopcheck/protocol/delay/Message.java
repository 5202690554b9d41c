package hopcheck.protocol.delay;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.SourceRoute;
import hopcheck.node.Wire;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A route request or reply. On the air it is the kind and the query as {@link Wire} writes them,
 * the metric as a decimal scale and up to 34 digits, and a reply's relays.
 *
 * @param metric the field met of section 4.1, which local timing does without
 * @param nodes the relays that a reply has crossed, from the source's side
 */
public record Message(PacketKind kind, Query query, Optional<BigDecimal> metric, List<NodeId> nodes)
    implements Packet, SourceRoute {
  public Message {
    metric = metric.map(BigDecimal::stripTrailingZeros);
  }

  /** The reply as this node passes it on towards the source. */
  public Message relayedBy(NodeId node) {
    List<NodeId> longer = new ArrayList<>(nodes);
    longer.add(0, node);
    return new Message(kind, query, metric, List.copyOf(longer));
  }

  /**
   * Data follows the route of the reply. If an adversary has listed a node twice, data skips the
   * loop.
   */
  @Override
  public Optional<NodeId> nextFor(NodeId node) {
    int place = nodes.lastIndexOf(node) + 1;
    return place == 0 && !node.equals(query.source())
        ? Optional.empty()
        : Optional.of(place < nodes.size() ? nodes.get(place) : query.target());
  }

  @Override
  public byte[] encode() {
    Wire wire = new Wire(kind, query);
    metric.ifPresent(
        value -> wire.int32(value.scale()).sized(Bytes.of(value.unscaledValue().toByteArray())));
    if (!kind.broadcast()) {
      wire.names(nodes);
    }
    return wire.toArray();
  }
}
