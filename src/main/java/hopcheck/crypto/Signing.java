package hopcheck.crypto;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.Ed25519PublicKeyParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** An Ed25519 key pair (RFC 8032). */
final class Signing {
  private static final int MOST_REMEMBERED = 512;

  /** The signatures that it has lately found valid, each with its message. */
  private final Map<Bytes, byte[]> valid =
      new LinkedHashMap<>(2, 0.75f, /* accessOrder= */ true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Bytes, byte[]> eldest) {
          return size() > MOST_REMEMBERED;
        }
      };

  private final Ed25519PrivateKeyParameters privateKey;
  private final Ed25519PublicKeyParameters publicKey;

  Signing(byte[] secret) {
    privateKey = new Ed25519PrivateKeyParameters(secret);
    publicKey = privateKey.generatePublicKey();
  }

  Bytes sign(byte[] message) {
    byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
    privateKey.sign(Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature, 0);
    return new Bytes(signature);
  }

  /** Verifies a signature, unless it has done so for this very message a short while ago. */
  boolean verifiesOnce(byte[] message, Bytes signature) {
    if (Arrays.equals(valid.get(signature), message)) {
      return true;
    }
    boolean verified = verifies(message, signature);
    if (verified) {
      valid.put(signature, message.clone());
    }
    return verified;
  }

  boolean verifies(byte[] message, Bytes signature) {
    return signature.length() == Ed25519.SIGNATURE_SIZE
        && publicKey.verify(
            Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature.array, 0);
  }
}
