package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;

/** What a node draws random numbers for. */
enum Secret {
  /** The x0 or y0 of one packet. */
  COUNT_CHAIN,
  /** The z0 of one origin chain. */
  ORIGIN_CHAIN,
  ROUTE_ID;

  Bytes of(Keyring keys, int serial) {
    return keys.random(
        this, serial, this == ROUTE_ID ? Message.ROUTE_ID_BYTES : Sha256.DIGEST_BYTES);
  }
}
