package hopcheck.harness.srp;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.harness.Vocabulary;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.srpqos.Claim;
import hopcheck.protocol.srpqos.Message;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads SRP-QoS's packets from their bytes. docs/srp-qos.md gives the layout. */
final class SrpQosDecoder {
  private SrpQosDecoder() {}

  /** Reads a packet. Empty unless the bytes are exactly some packet's encoding. */
  static Optional<Message> decode(byte[] bytes) {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes);
      PacketKind kind = Vocabulary.DISCOVERY.get(in.get() - 1);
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
