package hopcheck.node;

/** An immutable routing packet. */
public interface Packet {
  PacketKind kind();

  /** The discovery that the packet belongs to. */
  Query query();

  /** The packet's bytes on the air. Different packets have different bytes. */
  byte[] encode();

  default boolean isRequest() {
    return kind().broadcast();
  }
}
