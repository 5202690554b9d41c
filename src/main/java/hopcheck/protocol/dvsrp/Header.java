package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Wire;
import hopcheck.node.WireReader;

/**
 * The fields of a packet that no correct relay changes.
 *
 * @param limit the most nodes that the packet may count: MNC in a request, and the route's length
 *     RL in a reply
 * @param anchor MHC: the end of the hash chain that protects the count
 * @param serial which element of the originator's chains is disclosed. The model calls this number
 *     "element"
 * @param element that element, or nothing if origins are not chained. With the signature it is the
 *     paper's A_IN
 * @param signature the originator's signature, which is empty where the element is enough
 * @param mac the authenticator from end to end, a MAC under the key that the two ends share
 */
public record Header(
    PacketKind kind,
    Query query,
    int limit,
    Bytes anchor,
    int serial,
    Bytes element,
    Bytes signature,
    Bytes mac) {
  public boolean isRequest() {
    return kind.broadcast();
  }

  public NodeId originator() {
    return query.originator(kind);
  }

  boolean hasSignature() {
    return signature.length() > 0;
  }

  public Header withLimit(int changedLimit) {
    return new Header(kind, query, changedLimit, anchor, serial, element, signature, mac);
  }

  public Header withSignature(Bytes changed) {
    return new Header(kind, query, limit, anchor, serial, element, changed, mac);
  }

  public Header withMac(Bytes changed) {
    return new Header(kind, query, limit, anchor, serial, element, signature, changed);
  }

  /**
   * Operator Signature: the bytes that are signed. That makes the element a commitment to the rest
   * of its chain.
   */
  public byte[] signed(Bytes routeId, Parameters parameters) {
    return upToElement(limit)
        .fixed(parameters.origin() == Parameters.Origin.FULL ? routeId : Bytes.NONE)
        .toArray();
  }

  /**
   * Operator Authenticator: the bytes that the authenticator covers. The paper leaves out a
   * request's limit and a reply's route identifier, and the hardened variant adds both.
   */
  public byte[] authenticated(Bytes routeId, Parameters parameters) {
    return upToElement(isRequest() && !parameters.hardened() ? 0 : limit)
        .sized(signature)
        .fixed(parameters.hardened() ? routeId : Bytes.NONE)
        .toArray();
  }

  Wire encode() {
    return upToElement(limit).sized(signature).fixed(mac);
  }

  static Header read(WireReader in, boolean chained) {
    int hash = Sha256.DIGEST_BYTES;
    return new Header(
        in.kind(),
        in.query(),
        in.int32(),
        in.fixed(hash),
        in.int32(),
        in.fixed(chained ? hash : 0),
        in.sized(),
        in.fixed(Hmac.TAG_BYTES));
  }

  private Wire upToElement(int writtenLimit) {
    return new Wire(kind, query).int32(writtenLimit).fixed(anchor).int32(serial).fixed(element);
  }
}
