package hopcheck.protocol.srp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.node.PacketKind;
import hopcheck.node.RoutePacket;
import hopcheck.node.Wire;
import java.util.List;

/** A route request or reply of plain SRP. */
public record Message(PacketKind kind, Claim claim, Bytes mac) implements RoutePacket {
  /** A packet with the authenticator that this key gives it. */
  public static Message authenticated(PacketKind kind, Claim claim, Hmac key) {
    return new Message(
        kind, claim, key.authenticate(new Message(kind, claim, Bytes.NONE).covered()));
  }

  /**
   * A request's authenticator covers only its query, as relays add to the list. A reply's covers
   * all.
   */
  @Override
  public byte[] covered() {
    return new Wire(kind, query()).names(isRequest() ? List.of() : claim.nodes()).toArray();
  }

  @Override
  public byte[] encode() {
    return new Wire(kind, query()).names(claim.nodes()).fixed(mac).toArray();
  }

  /** The packet with another claim, and the same authenticator. */
  public Message with(Claim changed) {
    return new Message(kind, changed, mac);
  }
}
