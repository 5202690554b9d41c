package hopcheck.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** Writes a packet's canonical encoding. Integers are big-endian, and lengths take four bytes. */
public final class Wire {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private byte[] out = new byte[128];
  private int size;

  /** Adds to a count, which stops at the largest number that its four bytes hold. */
  public static int plus(int count, int more) {
    return (int) Math.min(Integer.MAX_VALUE, (long) count + more);
  }

  /** A request or a reply starts with its kind and its query. */
  public Wire(PacketKind kind, Query query) {
    out[size++] = (byte) (kind.broadcast() ? 1 : 2);
    name(query.source());
    name(query.target());
    int64(query.number());
  }

  /** Starts a packet that belongs to no discovery, and is about one node. */
  public Wire(NodeId subject) {
    out[size++] = 3;
    name(subject);
  }

  public Wire int32(int value) {
    int start = reserve(Integer.BYTES);
    INT.set(out, start, value);
    return this;
  }

  public Wire int64(long value) {
    return int32((int) (value >> Integer.SIZE)).int32((int) value);
  }

  /** Writes bytes with no length before them, for a field whose length the settings fix. */
  public Wire fixed(Bytes value) {
    int start = reserve(value.length());
    value.copyTo(out, start);
    return this;
  }

  public Wire sized(Bytes value) {
    return int32(value.length()).fixed(value);
  }

  public void name(NodeId node) {
    byte[] text = node.text().getBytes(UTF_8);
    int start = int32(text.length).reserve(text.length);
    for (int i = 0; i < text.length; i++) {
      out[start + i] = text[i];
    }
  }

  public Wire names(List<NodeId> nodes) {
    int32(nodes.size());
    for (NodeId node : nodes) {
      name(node);
    }
    return this;
  }

  public byte[] toArray() {
    return Arrays.copyOf(out, size);
  }

  /** Returns where the bytes go. It may replace the array, so call it before using that. */
  private int reserve(int bytes) {
    if (size + bytes > out.length) {
      out = Arrays.copyOf(out, 2 * (size + bytes));
    }
    size += bytes;
    return size - bytes;
  }
}
