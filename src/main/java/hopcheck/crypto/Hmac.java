package hopcheck.crypto;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-SHA-256 (RFC 2104) under one key. */
public final class Hmac {
  public static final int TAG_BYTES = 32;
  private static final String ALGORITHM = "HmacSHA256";

  private final Mac mac;
  private long uses;

  Hmac(byte[] key) {
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK provides " + ALGORITHM, e);
    }
  }

  public Bytes authenticate(byte[] message) {
    uses++;
    return new Bytes(mac.doFinal(message));
  }

  public boolean verifies(byte[] message, Bytes tag) {
    return MessageDigest.isEqual(authenticate(message).array, tag.array);
  }

  long uses() {
    return uses;
  }
}
