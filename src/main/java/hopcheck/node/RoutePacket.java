package hopcheck.node;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;

/** A request or a reply that lists its route, and has one authenticator from end to end. */
public interface RoutePacket extends Packet {
  /** What the packet says, apart from its kind and its authenticator. */
  SourceRoute claim();

  /** The authenticator, a MAC under the key that the source and the target share. */
  Bytes mac();

  /** The bytes that the authenticator is computed from. */
  byte[] covered();

  @Override
  default Query query() {
    return claim().query();
  }

  default boolean isAuthentic(Hmac key) {
    return key.verifies(covered(), mac());
  }
}
