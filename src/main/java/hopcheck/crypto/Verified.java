package hopcheck.crypto;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What the nodes of one simulation have found valid. In a flood every node verifies the same
 * signature and hashes nearly the same chain, and with this only the first does the work.
 */
final class Verified {
  private static final int MOST_SIGNATURES = 512;

  /** A hash chain of fewer steps than this is quicker to compute again than to look up. */
  static final int LONG_CHAIN = 300;

  /** For each key pair, its latest valid signatures, each with its message. */
  private final Map<Signing, Map<Bytes, byte[]>> signatures = new HashMap<>();

  /** For the end of each long chain, the values known to lead to it, by their number of steps. */
  private final Map<Bytes, Map<Integer, Bytes>> chains = new HashMap<>();

  boolean verifies(Signing key, byte[] message, Bytes signature) {
    Map<Bytes, byte[]> valid = signatures.computeIfAbsent(key, unused -> new LinkedHashMap<>(2));
    if (Arrays.equals(valid.get(signature), message)) {
      return true;
    } else if (!key.verifies(message, signature)) {
      return false;
    }
    valid.put(signature, message.clone());
    if (valid.size() > MOST_SIGNATURES) {
      valid.remove(valid.keySet().iterator().next());
    }
    return true;
  }

  boolean leads(Sha256 sha256, Bytes from, int steps, Bytes to) {
    Map<Integer, Bytes> known = chains.getOrDefault(to, Map.of());
    Bytes before = known.get(steps + 1);
    boolean leads =
        from.equals(known.get(steps))
            || (before != null && sha256.hash(before, 1).equals(from))
            || sha256.hash(from, steps).equals(to);
    if (leads) {
      chains.computeIfAbsent(to, end -> new HashMap<>()).put(steps, from);
    }
    return leads;
  }
}
