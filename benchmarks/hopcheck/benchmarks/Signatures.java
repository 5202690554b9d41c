package hopcheck.benchmarks;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Signing;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;

/** A key pair in one of the signature schemes that the JDK has and hopcheck's runs do not use. */
final class Signatures implements Signing {
  private final Signature signer;
  private final Signature verifier;

  /** The scheme is ecdsa-p256 or rsa-2048. */
  Signatures(String scheme) {
    boolean rsa = scheme.equals("rsa-2048");
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(rsa ? "RSA" : "EC");
      generator.initialize(rsa ? 2048 : 256);
      KeyPair pair = generator.generateKeyPair();
      String algorithm = rsa ? "SHA256withRSA" : "SHA256withECDSAinP1363Format";
      signer = Signature.getInstance(algorithm);
      signer.initSign(pair.getPrivate());
      verifier = Signature.getInstance(algorithm);
      verifier.initVerify(pair.getPublic());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Bytes sign(byte[] message) {
    try {
      signer.update(message);
      return Bytes.of(signer.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public boolean verifies(byte[] message, Bytes signature) {
    byte[] bytes = new byte[signature.length()];
    signature.copyTo(bytes, 0);
    try {
      verifier.update(message);
      return verifier.verify(bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
