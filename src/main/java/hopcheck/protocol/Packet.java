package hopcheck.protocol;

/** An immutable packet. Two are equal when their bytes are. */
public interface Packet {
  PacketKind kind();

  /** The canonical encoding. */
  byte[] encode();
}
