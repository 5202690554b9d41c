package hopcheck.crypto;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-SHA-256 (RFC 2104) under one key. */
public final class Hmac {
  private static final String ALGORITHM = "HmacSHA256";

  private final Mac mac;

  Hmac(byte[] key) {
    try {
      mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key, ALGORITHM));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK provides " + ALGORITHM, e);
    }
  }

  public synchronized Tag authenticate(byte[] message) {
    return new Tag(mac.doFinal(message));
  }

  public boolean verifies(byte[] message, Tag tag) {
    return MessageDigest.isEqual(authenticate(message).bytes(), tag.bytes());
  }
}
