package hopcheck.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * The real bytes of terms: HMAC-SHA-256, Ed25519 and SHA-256, under keys that follow from a seed. A
 * node computes and verifies with its own keyring, which counts the work.
 */
public final class TermBytes {
  private final Map<Term, Bytes> computed = new WeakHashMap<>();

  /**
   * A second copy of the keys, so that terms which no correct node made count as no node's work.
   */
  private final KeyDirectory uncounted;

  public TermBytes(long seed) {
    this.uncounted = new KeyDirectory(seed);
  }

  public Bytes of(Term term) {
    Bytes known = computed.get(term);
    String maker = term.keys().isEmpty() ? "" : term.keys().get(0);
    return known != null ? known : make(term, maker, uncounted.keyringOf(maker));
  }

  /** Computes a term with the keyring of a node that holds its key. */
  public Bytes make(Term term, String maker, Keyring keys) {
    Bytes bytes =
        switch (term.kind()) {
          case MAC, SECRET -> {
            String peer =
                term.keys().get(term.keys().get(0).equals(maker) ? term.keys().size() - 1 : 0);
            yield keys.sharedWith(peer).authenticate(message(term));
          }
          case SIGN -> keys.sign(message(term));
          case HASH, NOISE -> keys.sha256().hash(Bytes.of(message(term)), 1);
          case HASHED -> keys.sha256().hash(of(term.root()), (int) term.steps());
        };
    computed.put(term, bytes);
    return bytes;
  }

  /** Whether {@code signature} is valid for the signer and the body of {@code expected}. */
  public boolean verifies(Term signature, Term expected, Keyring keys) {
    return keys.verifies(expected.keys().get(0), message(expected), of(signature));
  }

  /** A body or a packet's values as bytes. Different values have different bytes. */
  public byte[] encode(Object value) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    write(value, out);
    return out.toByteArray();
  }

  /** The kind comes first, so that no term's bytes can be those of a term of another kind. */
  private byte[] message(Term term) {
    return encode(List.of(term.kind().operator, term.serial(), term.body()));
  }

  private void write(Object value, ByteArrayOutputStream out) {
    if (value instanceof List<?> items) {
      out.writeBytes(header('L', items.size()));
      items.forEach(item -> write(item, out));
    } else if (value instanceof Long number) {
      out.writeBytes(ByteBuffer.allocate(1 + Long.BYTES).put((byte) 'I').putLong(number).array());
    } else {
      byte[] bytes =
          value instanceof Term term ? of(term).toArray() : value.toString().getBytes(UTF_8);
      out.writeBytes(header(value instanceof Term ? 'T' : 'S', bytes.length));
      out.writeBytes(bytes);
    }
  }

  private static byte[] header(char type, int length) {
    return ByteBuffer.allocate(1 + Integer.BYTES).put((byte) type).putInt(length).array();
  }
}
