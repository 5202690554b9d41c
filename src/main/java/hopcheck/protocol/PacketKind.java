package hopcheck.protocol;

/**
 * A kind of packet.
 *
 * @param noun what a sentence calls it
 * @param limit the word that bounds how many an adversary sends
 */
public record PacketKind(String name, String noun, String limit, boolean broadcast) {
  public static final PacketKind REQUEST = new PacketKind("rreq", "request", "requests", true);
  public static final PacketKind REPLY = new PacketKind("rrep", "reply", "replies", false);
}
