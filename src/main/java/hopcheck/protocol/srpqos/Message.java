package hopcheck.protocol.srpqos;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RoutePacket;
import hopcheck.node.Wire;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A route request or reply, with its canonical encoding. docs/srp-qos.md gives the layout. */
public record Message(PacketKind kind, Claim claim, Bytes mac) implements RoutePacket {
  private static final List<PacketKind> KINDS = List.of(PacketKind.REQUEST, PacketKind.REPLY);

  /** A = f_K(S, T, Q) for a request, and A' = f_K(S, T, Q, Route, MetricList) for a reply. */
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

  private Wire write(Claim lists) {
    Wire wire = new Wire(kind, query()).names(lists.nodes()).int32(lists.metrics().size());
    lists.metrics().forEach(wire::int64);
    return wire;
  }

  /** Reads a packet. Empty unless the bytes are exactly some packet's encoding. */
  public static Optional<Message> decode(byte[] bytes) {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      PacketKind kind = KINDS.get(in.get() - 1);
      Query query = new Query(node(in), node(in), in.getLong());
      List<NodeId> nodes = Stream.generate(() -> node(in)).limit(count(in)).toList();
      List<Long> metrics = Stream.generate(in::getLong).limit(count(in)).toList();
      Bytes mac = Bytes.of(take(in, Hmac.TAG_BYTES));
      return Optional.of(new Message(kind, new Claim(query, nodes, metrics), mac))
          .filter(message -> Arrays.equals(message.encode(), bytes));
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  private static NodeId node(ByteBuffer in) {
    return new NodeId(new String(take(in, count(in)), UTF_8));
  }

  private static int count(ByteBuffer in) {
    return Objects.checkIndex(in.getInt(), in.remaining() + 1);
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}
