package hopcheck.protocol.srpqos;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Hmac;
import hopcheck.crypto.Tag;
import hopcheck.network.NodeId;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A route request or reply, with its canonical encoding. docs/srp-qos.md gives the layout. */
record Message(PacketKind kind, Claim claim, Tag tag) implements Packet {
  private static final List<PacketKind> KINDS = List.of(PacketKind.REQUEST, PacketKind.REPLY);

  /** A = f_K(S, T, Q) for a request, and A' = f_K(S, T, Q, Route, MetricList) for a reply. */
  static Message authenticated(PacketKind kind, Claim claim, Hmac key) {
    return new Message(kind, claim, key.authenticate(covered(kind, claim)));
  }

  boolean isAuthentic(Hmac key) {
    return key.verifies(covered(kind, claim), tag);
  }

  boolean isRequest() {
    return kind.equals(PacketKind.REQUEST);
  }

  Message with(Claim changed) {
    return new Message(kind, changed, tag);
  }

  /** The part that the authenticator covers. */
  Claim sealed() {
    return isRequest() ? claim.prefix(0) : claim;
  }

  @Override
  public byte[] encode() {
    byte[] body = body(kind, claim);
    return ByteBuffer.allocate(body.length + Tag.LENGTH_BYTES).put(body).put(tag.bytes()).array();
  }

  /** Empty unless the bytes are exactly some message's encoding. */
  static Optional<Message> decode(byte[] bytes) {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      PacketKind kind = KINDS.get(in.get() - 1);
      Query query = new Query(node(in), node(in), in.getLong());
      List<NodeId> nodes = Stream.generate(() -> node(in)).limit(count(in)).toList();
      List<Long> metrics = Stream.generate(in::getLong).limit(count(in)).toList();
      Tag tag = new Tag(take(in, Tag.LENGTH_BYTES));
      return Optional.of(new Message(kind, new Claim(query, nodes, metrics), tag))
          .filter(message -> Arrays.equals(message.encode(), bytes));
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  private static byte[] covered(PacketKind kind, Claim claim) {
    return body(kind, kind.equals(PacketKind.REQUEST) ? claim.prefix(0) : claim);
  }

  private static byte[] body(PacketKind kind, Claim claim) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(KINDS.indexOf(kind) + 1);
      write(out, claim.source());
      write(out, claim.target());
      out.writeLong(claim.query().number());
      out.writeInt(claim.nodes().size());
      for (NodeId node : claim.nodes()) {
        write(out, node);
      }
      out.writeInt(claim.metrics().size());
      for (long metric : claim.metrics()) {
        out.writeLong(metric);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(DataOutputStream out, NodeId node) throws IOException {
    byte[] text = node.text().getBytes(UTF_8);
    out.writeInt(text.length);
    out.write(text);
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
