package hopcheck.crypto;

import java.security.DigestException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;

/** Steps along hash chains of SHA-256. */
public final class Sha256 {
  public static final int DIGEST_BYTES = 32;

  private final MessageDigest digest;
  private long uses;

  private final KeyDirectory directory;

  Sha256(KeyDirectory directory) {
    this.directory = directory;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK provides SHA-256", e);
    }
  }

  /** Hashes a value this many times. The caller bounds a count that comes from a packet. */
  public Bytes hash(Bytes value, int times) {
    if (times <= 0) {
      return value;
    }
    uses += times;
    byte[] result = digest.digest(value.array);
    try {
      for (int i = 1; i < times; i++) {
        digest.update(result);
        digest.digest(result, 0, DIGEST_BYTES);
      }
    } catch (DigestException e) {
      throw new IllegalStateException(e);
    }
    return new Bytes(result);
  }

  /** Whether hashing {@code from} exactly {@code steps} times gives {@code to}. */
  public boolean leads(Bytes from, int steps, Bytes to) {
    Verified verified = directory.verified;
    if (verified == null || steps < Verified.LONG_CHAIN) {
      return steps >= 0 && hash(from, steps).equals(to);
    }
    long counted = uses + steps;
    boolean leads = verified.leads(this, from, steps, to);
    uses = counted;
    return leads;
  }

  long uses() {
    return uses;
  }
}
