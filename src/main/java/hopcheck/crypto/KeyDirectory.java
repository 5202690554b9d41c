package hopcheck.crypto;

import static hopcheck.crypto.KeyAgreement.KEY_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The key pairs of all nodes. They are a function of the seed, so that a run can be repeated: good
 * for an experiment, and no way to keep a secret.
 */
public final class KeyDirectory {
  private static final byte[] SALT = "hopcheck".getBytes(UTF_8);

  private final byte[] seed;
  private final Map<String, Keyring> keyrings = new HashMap<>();

  public KeyDirectory(long seed) {
    this.seed = ByteBuffer.allocate(Long.BYTES).putLong(seed).array();
  }

  public Keyring keyringOf(String owner) {
    return keyrings.computeIfAbsent(owner, Keyring::new);
  }

  private byte[] privateKey(String owner) {
    return KeyAgreement.hkdf(seed, SALT, owner.getBytes(UTF_8), KEY_BYTES);
  }

  /** What one node holds: its own private key, and everybody's public key. */
  public final class Keyring {
    private final String owner;
    private final Map<String, Hmac> shared = new HashMap<>();

    private Keyring(String owner) {
      this.owner = owner;
    }

    /** The key of this pair of nodes, agreed on first use. Nobody else can derive it. */
    public Hmac sharedWith(String peer) {
      return shared.computeIfAbsent(peer, this::agree);
    }

    private Hmac agree(String peer) {
      byte[] own = KeyAgreement.publicKey(privateKey(owner));
      byte[] other = KeyAgreement.publicKey(privateKey(peer));
      boolean ownFirst = Arrays.compareUnsigned(own, other) < 0;
      byte[] bothKeys =
          ByteBuffer.allocate(2 * KEY_BYTES)
              .put(ownFirst ? own : other)
              .put(ownFirst ? other : own)
              .array();
      byte[] secret = KeyAgreement.sharedSecret(privateKey(owner), other);
      return new Hmac(KeyAgreement.hkdf(secret, SALT, bothKeys, KEY_BYTES));
    }
  }
}
