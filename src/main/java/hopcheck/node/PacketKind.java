package hopcheck.node;

/**
 * A kind of packet, such as a route request.
 *
 * @param name what scenarios and traces call it
 * @param noun what a sentence calls it
 * @param limit the word that bounds how many an adversary sends
 */
public record PacketKind(String name, String noun, String limit, boolean broadcast) {
  public static final PacketKind REQUEST = new PacketKind("rreq", "request", "requests", true);
  public static final PacketKind REPLY = new PacketKind("rrep", "reply", "replies", false);

  /** Every protocol carries data. Only the rules of an adversary name this kind. */
  public static final PacketKind DATA = new PacketKind("data", "data packet", "", false);
}
