package hopcheck.crypto;

import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * AES-256 under one key, block by block. That hides random values such as identifiers and hash
 * values, in which no block repeats, and is not for anything else.
 */
public final class Aes {
  private final Cipher encryption;
  private final Cipher decryption;
  private long uses;

  Aes(byte[] key) {
    encryption = cipher(Cipher.ENCRYPT_MODE, key);
    decryption = cipher(Cipher.DECRYPT_MODE, key);
  }

  public Bytes encrypt(Bytes blocks) {
    return apply(encryption, blocks);
  }

  public Bytes decrypt(Bytes blocks) {
    return apply(decryption, blocks);
  }

  long uses() {
    return uses;
  }

  private Bytes apply(Cipher cipher, Bytes blocks) {
    uses++;
    try {
      return new Bytes(cipher.doFinal(blocks.array));
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("not a whole number of blocks", e);
    }
  }

  private static Cipher cipher(int mode, byte[] key) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(mode, new SecretKeySpec(key, "AES"));
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK provides AES", e);
    }
  }
}
