package hopcheck.benchmarks;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Hmac;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;
import java.security.GeneralSecurityException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each cryptographic check by itself. */
public class Primitives extends Timed {
  /** A hash chain, and the anchor at its end. */
  @State(Scope.Thread)
  public static class Chain {
    @Param({"4", "16", "256", "4096"})
    public int length;

    private final Sha256 sha256 = new KeyDirectory(1).keyringOf("A").sha256();
    private final Bytes start = Bytes.of(new byte[Sha256.DIGEST_BYTES]);
    private Bytes anchor;

    @Setup
    public void build() {
      anchor = sha256.hash(start, length);
    }
  }

  /** The signature of the paper's time, which hopcheck itself does not use. */
  @State(Scope.Thread)
  public static class Rsa {
    private final Signatures keys = new Signatures("rsa-2048");
    private final Bytes signature = keys.sign(MESSAGE);
  }

  private static final byte[] MESSAGE = new byte[96];

  private final Keyring keys = new KeyDirectory(1).keyringOf("A");
  private final Hmac hmac = keys.sharedWith("B");
  private final Bytes signature = keys.sign(MESSAGE);
  private Bytes element = Bytes.of(new byte[Sha256.DIGEST_BYTES]);
  private Bare bare;

  @Setup
  public void prepare() throws GeneralSecurityException {
    bare = new Bare();
  }

  @Benchmark
  public byte[] bareSha256() throws GeneralSecurityException {
    return bare.hash();
  }

  @Benchmark
  public Bytes chainStep() {
    element = keys.sha256().hash(element, 1);
    return element;
  }

  @Benchmark
  public boolean chainVerification(Chain chain) {
    return chain.sha256.leads(chain.start, chain.length, chain.anchor);
  }

  @Benchmark
  public Bytes hmac() {
    return hmac.authenticate(MESSAGE);
  }

  @Benchmark
  public Bytes ed25519Sign() {
    return keys.sign(MESSAGE);
  }

  @Benchmark
  public boolean ed25519Verify() {
    return keys.verifies("A", MESSAGE, signature);
  }

  @Benchmark
  public Bytes rsa2048Sign(Rsa rsa) {
    return rsa.keys.sign(MESSAGE);
  }

  @Benchmark
  public boolean rsa2048Verify(Rsa rsa) {
    return rsa.keys.verifies(MESSAGE, rsa.signature);
  }
}
