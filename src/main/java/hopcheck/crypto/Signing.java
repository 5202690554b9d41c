package hopcheck.crypto;

/** One node's key pair in some signature scheme. */
public interface Signing {
  Bytes sign(byte[] message);

  boolean verifies(byte[] message, Bytes signature);
}
