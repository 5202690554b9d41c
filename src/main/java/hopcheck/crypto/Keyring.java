package hopcheck.crypto;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one node holds: its own secrets, and everybody's public keys. It counts their use. */
public final class Keyring {
  /**
   * How often each primitive has been computed. Key agreement and random numbers are not counted.
   */
  public record Work(
      long hashes, long macs, long signatures, long verifications, long encryptions) {}

  private static final int BLOCK_BYTES = 16;

  private final String owner;
  private final KeyDirectory directory;
  private final Sha256 sha256;
  private final Map<String, Hmac> macs = new HashMap<>();
  private final Map<String, Aes> ciphers = new HashMap<>();
  private @Nullable Aes generator;
  private long signatures;
  private long verifications;

  Keyring(String owner, KeyDirectory directory) {
    this.owner = owner;
    this.directory = directory;
    this.sha256 = new Sha256(directory);
  }

  /** The key of this pair of nodes, agreed on first use. Nobody else can derive it. */
  public Hmac sharedWith(String peer) {
    return macs.computeIfAbsent(peer, name -> new Hmac(directory.agreed(owner, name, "mac")));
  }

  public Aes cipherWith(String peer) {
    return ciphers.computeIfAbsent(peer, name -> new Aes(directory.agreed(owner, name, "cipher")));
  }

  public Sha256 sha256() {
    return sha256;
  }

  public Bytes sign(byte[] message) {
    signatures++;
    return directory.signing(owner).sign(message);
  }

  public boolean verifies(String signer, byte[] message, Bytes signature) {
    verifications++;
    return directory.verifies(signer, message, signature);
  }

  /** The owner's secret random number for a purpose and a serial: whole blocks of AES-CTR. */
  public Bytes random(Enum<?> purpose, long serial, int lengthBytes) {
    directory.listener.drawn(owner, purpose, serial);
    if (generator == null) {
      generator = new Aes(directory.secret(owner, "random"));
    }
    ByteBuffer counters = ByteBuffer.allocate(lengthBytes);
    for (int block = 0; block < lengthBytes / BLOCK_BYTES; block++) {
      counters.putInt(purpose.name().hashCode()).putLong(serial).putInt(block);
    }
    return generator.encrypt(new Bytes(counters.array()));
  }

  public Work work() {
    return new Work(
        sha256.uses(),
        macs.values().stream().mapToLong(Hmac::uses).sum(),
        signatures,
        verifications,
        ciphers.values().stream().mapToLong(Aes::uses).sum());
  }
}
