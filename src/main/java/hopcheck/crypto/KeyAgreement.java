package hopcheck.crypto;

import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.math.ec.rfc7748.X25519;

/** X25519 (RFC 7748) and HKDF-SHA-256 (RFC 5869). */
final class KeyAgreement {
  static final int KEY_BYTES = 32;

  private KeyAgreement() {}

  static byte[] publicKey(byte[] privateKey) {
    // Multiplying the base point directly saves a short run from building Ed25519's tables.
    byte[] basePoint = new byte[KEY_BYTES];
    basePoint[0] = 9;
    return sharedSecret(privateKey, basePoint);
  }

  static byte[] sharedSecret(byte[] privateKey, byte[] peerPublicKey) {
    byte[] secret = new byte[KEY_BYTES];
    if (!X25519.calculateAgreement(privateKey, 0, peerPublicKey, 0, secret, 0)) {
      throw new IllegalArgumentException("the peer's public key has small order");
    }
    return secret;
  }

  static byte[] hkdf(byte[] secret, byte[] salt, byte[] info, int lengthBytes) {
    HKDFBytesGenerator generator = new HKDFBytesGenerator(new SHA256Digest());
    generator.init(new HKDFParameters(secret, salt, info));
    byte[] key = new byte[lengthBytes];
    generator.generateBytes(key, 0, lengthBytes);
    return key;
  }
}
