package hopcheck.benchmarks;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.Ed25519PublicKeyParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** The primitives straight from their libraries, on inputs of the size that packets give them. */
final class Bare {
  private final MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
  private final Mac hmac = Mac.getInstance("HmacSHA256");
  private final Cipher aes = Cipher.getInstance("AES/ECB/NoPadding");
  private final Ed25519PrivateKeyParameters privateKey =
      new Ed25519PrivateKeyParameters(new byte[32]);
  private final Ed25519PublicKeyParameters publicKey = privateKey.generatePublicKey();
  private final byte[] digest = new byte[32];
  private final byte[] block = new byte[16];
  private final byte[] message = new byte[96];
  private final byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];

  Bare() throws GeneralSecurityException {
    hmac.init(new SecretKeySpec(new byte[32], "HmacSHA256"));
    aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(new byte[32], "AES"));
    sign();
  }

  byte[] hash() throws GeneralSecurityException {
    sha256.update(digest);
    sha256.digest(digest, 0, digest.length);
    return digest;
  }

  byte[] mac() {
    return hmac.doFinal(message);
  }

  byte[] encrypt() throws GeneralSecurityException {
    return aes.doFinal(block);
  }

  byte[] sign() {
    privateKey.sign(Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature, 0);
    return signature;
  }

  boolean verify() {
    return publicKey.verify(
        Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature, 0);
  }
}
