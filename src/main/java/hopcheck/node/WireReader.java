package hopcheck.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Reads what {@link Wire} writes. Each method takes the next field. */
public final class WireReader {
  private static final List<PacketKind> KINDS = List.of(PacketKind.REQUEST, PacketKind.REPLY);

  private final ByteBuffer in;
  private boolean canonical = true;

  private WireReader(byte[] bytes) {
    in = ByteBuffer.wrap(bytes);
  }

  /** Reads a packet by its layout. Empty unless the bytes are exactly some packet's encoding. */
  public static <P> Optional<P> read(byte[] bytes, Function<WireReader, P> layout) {
    WireReader reader = new WireReader(bytes);
    try {
      P packet = layout.apply(reader);
      return reader.canonical && !reader.hasMore() ? Optional.of(packet) : Optional.empty();
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  public PacketKind kind() {
    return KINDS.get(in.get() - 1);
  }

  public Query query() {
    return new Query(name(), name(), int64());
  }

  public int int32() {
    return in.getInt();
  }

  public long int64() {
    return in.getLong();
  }

  public Bytes fixed(int length) {
    return length == 0 ? Bytes.NONE : Bytes.of(in.array(), skip(length), length);
  }

  public Bytes sized() {
    return fixed(count());
  }

  public NodeId name() {
    int length = count();
    int start = skip(length);
    String text = new String(in.array(), start, length, UTF_8);
    // Bytes that are not UTF-8 become this character, and two such names must not pass for one.
    if (text.indexOf('\uFFFD') >= 0) {
      canonical &=
          ByteBuffer.wrap(text.getBytes(UTF_8)).equals(ByteBuffer.wrap(in.array(), start, length));
    }
    return new NodeId(text);
  }

  /** A count, and then so many items. */
  public <T> List<T> list(Supplier<T> item) {
    int count = count();
    Object[] items = new Object[count];
    for (int i = 0; i < count; i++) {
      items[i] = item.get();
    }
    @SuppressWarnings("unchecked") // Every item is a T.
    List<T> list = (List<T>) List.of(items);
    return list;
  }

  public boolean hasMore() {
    return in.hasRemaining();
  }

  /** No true count exceeds the bytes that are left, so a false one cannot claim much memory. */
  private int count() {
    return Objects.checkIndex(in.getInt(), in.remaining() + 1);
  }

  /** Passes over some bytes, and returns where they start. */
  private int skip(int length) {
    int start = Objects.checkFromIndexSize(in.position(), length, in.limit());
    in.position(start + length);
    return start;
  }
}
