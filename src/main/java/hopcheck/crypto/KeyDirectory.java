package hopcheck.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The keys of all nodes. They are a function of the seed, so that a run can be repeated: good for
 * an experiment, and no way to keep a secret. Like everything in this package, it is for one
 * thread.
 */
public final class KeyDirectory {
  /**
   * Is told of each random number that a node draws, so that a trace can give the number a name.
   */
  public interface Listener {
    void drawn(String owner, Enum<?> purpose, long serial);
  }

  private static final byte[] SALT = "hopcheck".getBytes(UTF_8);

  final Listener listener;
  private final long seed;
  private final Map<String, Keyring> keyrings = new HashMap<>();
  private final Map<String, Signing> signingKeys = new HashMap<>();
  private final Map<String, byte[]> publicKeys = new HashMap<>();

  private boolean verifiesOnce;

  public KeyDirectory(long seed) {
    this(seed, (owner, purpose, serial) -> {});
  }

  public KeyDirectory(long seed, Listener listener) {
    this.seed = seed;
    this.listener = listener;
  }

  public Keyring keyringOf(String owner) {
    return keyrings.computeIfAbsent(owner, name -> new Keyring(name, this));
  }

  /**
   * From now on a signature that many nodes verify is computed for the first alone. Each node's
   * verification is still counted. That is for a simulation, and would falsify a benchmark.
   */
  public void verifyEachSignatureOnce() {
    verifiesOnce = true;
  }

  boolean verifies(String signer, byte[] message, Bytes signature) {
    Signing key = signing(signer);
    return verifiesOnce ? key.verifiesOnce(message, signature) : key.verifies(message, signature);
  }

  byte[] secret(String owner, String purpose) {
    byte[] master = ByteBuffer.allocate(Long.BYTES).putLong(seed).array();
    return KeyAgreement.hkdf(
        master, SALT, (purpose + " " + owner).getBytes(UTF_8), KeyAgreement.KEY_BYTES);
  }

  Signing signing(String owner) {
    return signingKeys.computeIfAbsent(owner, name -> new Signing(secret(name, "signing")));
  }

  /**
   * The key that two nodes share, which the owner derives from its own private key and the peer's
   * public one.
   */
  byte[] agreed(String owner, String peer, String purpose) {
    byte[] own = publicKey(owner);
    byte[] other = publicKey(peer);
    boolean ownFirst = Arrays.compareUnsigned(own, other) < 0;
    byte[] label = purpose.getBytes(UTF_8);
    byte[] context =
        ByteBuffer.allocate(own.length + other.length + label.length)
            .put(ownFirst ? own : other)
            .put(ownFirst ? other : own)
            .put(label)
            .array();
    byte[] shared = KeyAgreement.sharedSecret(secret(owner, "agreement"), other);
    return KeyAgreement.hkdf(shared, SALT, context, KeyAgreement.KEY_BYTES);
  }

  private byte[] publicKey(String owner) {
    return publicKeys.computeIfAbsent(
        owner, name -> KeyAgreement.publicKey(secret(name, "agreement")));
  }
}
