package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.network.NodeId;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Wire;

/**
 * The fields that no correct node changes on the way.
 *
 * @param limit MNC, or in a reply RL
 * @param anchor MHC
 * @param serial with the next two, A_IN: which element of the originator's chains is disclosed
 * @param element empty under "origin signature"
 * @param signature empty where the element has to do
 * @param mac A, or in a reply A'
 */
record Header(
    PacketKind kind,
    Query query,
    int limit,
    Bytes anchor,
    int serial,
    Bytes element,
    Bytes signature,
    Bytes mac) {
  boolean isRequest() {
    return kind.broadcast();
  }

  NodeId originator() {
    return query.originator(kind);
  }

  boolean hasSignature() {
    return signature.length() > 0;
  }

  Header with(int changedLimit) {
    return new Header(kind, query, changedLimit, anchor, serial, element, signature, mac);
  }

  Header withSignature(Bytes changed) {
    return new Header(kind, query, limit, anchor, serial, element, changed, mac);
  }

  Header withMac(Bytes changed) {
    return new Header(kind, query, limit, anchor, serial, element, signature, changed);
  }

  /** What the signature covers. It makes the element a commitment to the rest of its chain. */
  byte[] signed() {
    return upToElement(limit).toArray();
  }

  /**
   * What A and A' cover. The paper leaves out MNC and the route identifier, and hardened adds both.
   */
  byte[] authenticated(Bytes routeId, Options options) {
    return upToElement(isRequest() && !options.hardened() ? 0 : limit)
        .sized(signature)
        .fixed(options.hardened() ? routeId : Bytes.NONE)
        .toArray();
  }

  Wire encode() {
    return upToElement(limit).sized(signature).fixed(mac);
  }

  private Wire upToElement(int writtenLimit) {
    return new Wire(kind, query).int32(writtenLimit).fixed(anchor).int32(serial).fixed(element);
  }
}
