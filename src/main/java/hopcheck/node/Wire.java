package hopcheck.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** Writes a packet's canonical encoding. Integers are big-endian, and lengths take four bytes. */
public final class Wire {
  private ByteBuffer out = ByteBuffer.allocate(128);

  /** Adds to a count, which stops at the largest number that its four bytes hold. */
  public static int plus(int count, int more) {
    return (int) Math.min(Integer.MAX_VALUE, (long) count + more);
  }

  /** A request or a reply starts with its kind and its query. */
  public Wire(PacketKind kind, Query query) {
    out.put((byte) (kind.broadcast() ? 1 : 2));
    name(query.source());
    name(query.target());
    room(Long.BYTES).putLong(query.number());
  }

  /** Starts a packet that belongs to no discovery, and is about one node. */
  public Wire(NodeId subject) {
    out.put((byte) 3);
    name(subject);
  }

  public Wire int32(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Wire int64(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  /** Writes bytes with no length before them, for a field whose length the settings fix. */
  public Wire fixed(Bytes value) {
    value.writeTo(room(value.length()));
    return this;
  }

  public Wire sized(Bytes value) {
    return int32(value.length()).fixed(value);
  }

  public void name(NodeId node) {
    byte[] text = node.text().getBytes(UTF_8);
    int32(text.length).room(text.length).put(text);
  }

  public Wire names(List<NodeId> nodes) {
    int32(nodes.size());
    nodes.forEach(this::name);
    return this;
  }

  public byte[] toArray() {
    return Arrays.copyOf(out.array(), out.position());
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out = ByteBuffer.allocate(2 * (out.position() + bytes)).put(out.flip());
    }
    return out;
  }
}
