package hopcheck.protocol;

/** An immutable packet. */
public interface Packet {
  PacketKind kind();

  Query query();

  /** The canonical encoding. */
  byte[] encode();
}
