package hopcheck.protocol.srpqos;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.node.PacketKind;
import hopcheck.node.RoutePacket;
import hopcheck.node.Wire;
import hopcheck.node.WireReader;
import java.util.Optional;

/**
 * A route request or reply. On the air it is the kind and the query as {@link Wire} writes them,
 * the NodeList, the MetricList at 8 bytes each, and 32 bytes of HMAC-SHA-256.
 */
public record Message(PacketKind kind, Claim claim, Bytes mac) implements RoutePacket {

  /**
   * The authenticator is f_K(S, T, Q) in a request, and f_K(S, T, Q, Route, MetricList) in a reply.
   */
  public static Message authenticated(PacketKind kind, Claim claim, Hmac key) {
    return new Message(
        kind, claim, key.authenticate(new Message(kind, claim, Bytes.NONE).covered()));
  }

  /** The packet with another claim, and the same authenticator. */
  public Message with(Claim changed) {
    return new Message(kind, changed, mac);
  }

  /** A request's authenticator leaves both lists out, as relays add to them. */
  @Override
  public byte[] covered() {
    return write(isRequest() ? claim.prefix(0) : claim).toArray();
  }

  @Override
  public byte[] encode() {
    return write(claim).fixed(mac).toArray();
  }

  public static Optional<Message> decode(byte[] bytes) {
    return WireReader.read(
        bytes,
        in ->
            new Message(
                in.kind(),
                new Claim(in.query(), in.list(in::name), in.list(in::int64)),
                in.fixed(Hmac.TAG_BYTES)));
  }

  private Wire write(Claim lists) {
    Wire wire = new Wire(kind, query()).names(lists.nodes()).int32(lists.metrics().size());
    for (long metric : lists.metrics()) {
      wire.int64(metric);
    }
    return wire;
  }
}
