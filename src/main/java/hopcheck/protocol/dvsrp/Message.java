package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import hopcheck.node.WireReader;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A route request or reply. On the air it is its {@link Header}, the count, the hash and a reply's
 * route identifier, in the order of {@link #encode}.
 *
 * @param count how many nodes the packet has passed: NC in a request, and RNC in a reply
 * @param hash the element of the hash chain for that count: HC, or in a reply RHC
 * @param routeId the identifier that data will carry, which is empty in a request
 * @param trails the paths that a reply could have taken. They are not on the air
 */
public record Message(Header header, int count, Bytes hash, Bytes routeId, Trails trails)
    implements Packet {
  public static final int ROUTE_ID_BYTES = 16;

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

  /**
   * Reads a packet that a neighbour has sent.
   *
   * @param chained whether packets have an element of their originator's chain
   */
  public static Optional<Message> decode(byte[] bytes, NodeId sender, boolean chained) {
    return WireReader.read(
        bytes,
        in -> {
          Header header = Header.read(in, chained);
          return new Message(
              header,
              in.int32(),
              in.fixed(Sha256.DIGEST_BYTES),
              in.fixed(header.isRequest() ? 0 : ROUTE_ID_BYTES),
              Trails.from(sender));
        });
  }

  /** Operator Advanced: the packet as a relay sends it on, with one more node counted. */
  public Message advanced(NodeId by, Bytes nextHash) {
    return new Message(
        header,
        Wire.plus(count, 1),
        nextHash,
        routeId,
        header.isRequest() ? trails : trails.then(by));
  }

  public Message with(Header changed) {
    return new Message(changed, count, hash, routeId, trails);
  }

  public Message with(Trails changed) {
    return new Message(header, count, hash, routeId, changed);
  }

  /**
   * Encrypts or decrypts a reply's route identifier (section IV). The hardened variant does the
   * same to the hash, so that a node which overhears a reply cannot pass it on as its own. The
   * module has these as its ConfidentialFields.
   */
  public Message ciphered(UnaryOperator<Bytes> cipher, Parameters parameters) {
    return new Message(
        header,
        count,
        parameters.hardened() ? cipher.apply(hash) : hash,
        cipher.apply(routeId),
        trails);
  }

  /** Verifies the authenticator, at one end of the discovery. */
  public boolean isAuthentic(Keyring ownEnd, NodeId otherEnd, Parameters parameters) {
    return ownEnd
        .sharedWith(otherEnd.text())
        .verifies(header.authenticated(routeId, parameters), header.mac());
  }
}
