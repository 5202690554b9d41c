package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;

/** What a node draws random numbers for. */
public enum Secret {
  /** The start of the hash chain that protects one packet's count: the paper's x0 or y0. */
  COUNT_CHAIN,
  /** The start of one origin chain: the paper's z0. */
  ORIGIN_CHAIN,
  ROUTE_ID;

  /**
   * A node's secret of this kind. The same number, a packet's or a chain's, always gives the same
   * value.
   */
  public Bytes of(Keyring keys, int serial) {
    return keys.random(
        this, serial, this == ROUTE_ID ? Message.ROUTE_ID_BYTES : Sha256.DIGEST_BYTES);
  }
}
