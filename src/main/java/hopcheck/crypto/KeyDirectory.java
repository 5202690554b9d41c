package hopcheck.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

  /**
   * A cache of X25519 public keys and shared secrets, which are most of a short run's work. They
   * are the same for every seed: the seed enters only the keys that are derived from them.
   */
  private static final Map<List<String>, byte[]> AGREEMENTS = new ConcurrentHashMap<>();

  private static final int MOST_AGREEMENTS = 100_000;

  final Listener listener;
  private final long seed;
  private final Map<String, Keyring> keyrings = new HashMap<>();
  private final Map<String, Signing> signingKeys = new HashMap<>();

  private Function<byte[], Signing> scheme = Ed25519Signing::new;
  @Nullable Verified verified;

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
   * Makes the nodes share their results, so that a signature or a long hash chain is verified only
   * once. Each node's verification is still counted. This speeds up a simulation, and would falsify
   * a benchmark.
   */
  public void shareVerifications() {
    verified = Objects.requireNonNullElseGet(verified, Verified::new);
  }

  /** Replaces Ed25519, for a benchmark. The scheme makes a node's key pair from its secret. */
  public void signWith(Function<byte[], Signing> scheme) {
    this.scheme = scheme;
    signingKeys.clear();
  }

  boolean verifies(String signer, byte[] message, Bytes signature) {
    Signing key = signing(signer);
    return verified == null
        ? key.verifies(message, signature)
        : verified.verifies(key, message, signature);
  }

  byte[] secret(String owner, String purpose) {
    return secret(seed, owner, purpose);
  }

  private static byte[] secret(long seed, String owner, String purpose) {
    byte[] master = ByteBuffer.allocate(Long.BYTES).putLong(seed).array();
    return KeyAgreement.hkdf(
        master, SALT, (purpose + " " + owner).getBytes(UTF_8), KeyAgreement.KEY_BYTES);
  }

  Signing signing(String owner) {
    return signingKeys.computeIfAbsent(owner, name -> scheme.apply(secret(name, "signing")));
  }

  /**
   * The key that two nodes share, which the owner derives from its own private key and the peer's
   * public one.
   */
  byte[] agreed(String owner, String peer, String purpose) {
    List<String> pair = Stream.of(owner, peer).sorted().toList();
    byte[] shared =
        remembered(
            pair, () -> KeyAgreement.sharedSecret(secret(0, owner, "agreement"), publicKey(peer)));
    byte[] label = (purpose + " " + seed).getBytes(UTF_8);
    // RFC 7748, section 6.1: both public keys enter the derivation.
    ByteBuffer context = ByteBuffer.allocate(2 * KeyAgreement.KEY_BYTES + label.length);
    pair.forEach(end -> context.put(publicKey(end)));
    return KeyAgreement.hkdf(shared, SALT, context.put(label).array(), KeyAgreement.KEY_BYTES);
  }

  private static byte[] publicKey(String owner) {
    return remembered(List.of(owner), () -> KeyAgreement.publicKey(secret(0, owner, "agreement")));
  }

  private static byte[] remembered(List<String> owners, Supplier<byte[]> work) {
    byte[] key = Objects.requireNonNullElseGet(AGREEMENTS.get(owners), work);
    if (AGREEMENTS.size() < MOST_AGREEMENTS) {
      AGREEMENTS.putIfAbsent(owners, key);
    }
    return key;
  }
}
