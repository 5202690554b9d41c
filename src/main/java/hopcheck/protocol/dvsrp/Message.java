package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import java.util.function.UnaryOperator;

/**
 * A route request or reply. docs/dv-srp.md gives the layout.
 *
 * @param count NC, or in a reply RNC
 * @param hash HC, or in a reply RHC
 * @param routeId empty in a request
 */
record Message(Header header, int count, Bytes hash, Bytes routeId, Trails trails)
    implements Packet {
  static final int ROUTE_ID_BYTES = 16;

  @Override
  public PacketKind kind() {
    return header.kind();
  }

  @Override
  public Query query() {
    return header.query();
  }

  @Override
  public byte[] encode() {
    return header.encode().int32(count).fixed(hash).fixed(routeId).toArray();
  }

  /** Operator Advanced. Only a reply's paths are kept. */
  Message advanced(NodeId by, Bytes nextHash) {
    return new Message(
        header,
        HopCounts.plus(count, 1),
        nextHash,
        routeId,
        header.isRequest() ? trails : trails.then(by));
  }

  Message with(Trails changed) {
    return new Message(header, count, hash, routeId, changed);
  }

  /** Encrypts or decrypts a reply's route identifier (section IV), and in hardened RHC too. */
  Message ciphered(UnaryOperator<Bytes> cipher, Options options) {
    return new Message(
        header,
        count,
        options.hardened() ? cipher.apply(hash) : hash,
        cipher.apply(routeId),
        trails);
  }

  boolean isAuthentic(Keyring ownEnd, NodeId otherEnd, Options options) {
    return ownEnd
        .sharedWith(otherEnd.text())
        .verifies(header.authenticated(routeId, options), header.mac());
  }
}
