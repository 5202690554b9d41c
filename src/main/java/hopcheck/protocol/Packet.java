package hopcheck.protocol;

/** An immutable packet. */
public interface Packet {
  PacketKind kind();

  /** The canonical encoding. */
  byte[] encode();
}
