package hopcheck.crypto;

import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.Ed25519PublicKeyParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** An Ed25519 key pair (RFC 8032). */
final class Ed25519Signing implements Signing {
  private final Ed25519PrivateKeyParameters privateKey;
  private final Ed25519PublicKeyParameters publicKey;

  Ed25519Signing(byte[] secret) {
    privateKey = new Ed25519PrivateKeyParameters(secret);
    publicKey = privateKey.generatePublicKey();
  }

  @Override
  public Bytes sign(byte[] message) {
    byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
    privateKey.sign(Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature, 0);
    return new Bytes(signature);
  }

  @Override
  public boolean verifies(byte[] message, Bytes signature) {
    return signature.length() == Ed25519.SIGNATURE_SIZE
        && publicKey.verify(
            Ed25519.Algorithm.Ed25519, null, message, 0, message.length, signature.array, 0);
  }
}
