package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.Value;
import java.util.HashMap;
import java.util.Map;

/** The paper's Validate(A_IN) at one node, with the commitments that it has verified. */
final class Origins {
  /** One of a node's origin chains. */
  record Chain(NodeId owner, int epoch) {}

  private final Options options;
  private final Keyring keys;

  /** The packet with the latest element of each chain, from which the next is one hash away. */
  private final Map<Chain, Header> latest = new HashMap<>();

  Origins(Options options, Keyring keys) {
    this.options = options;
    this.keys = keys;
  }

  /** However large an index a packet claims, this hashes less than one chain's length. */
  boolean validate(Header header) {
    if (!options.chained()) {
      return isSigned(header);
    } else if (header.serial() < 1) {
      return false;
    }
    Chain chain = new Chain(header.originator(), options.epoch(header.serial()));
    Header known = latest.get(chain);
    if (known != null && header.serial() <= known.serial()) {
      return keys.sha256()
          .leads(known.element(), known.serial() - header.serial(), header.element());
    }
    boolean valid =
        known == null
            ? isSigned(header)
            : keys.sha256()
                .leads(header.element(), header.serial() - known.serial(), known.element());
    if (valid) {
      latest.put(chain, header);
    }
    return valid;
  }

  Value describe() {
    return Value.set(
        latest.keySet(),
        chain ->
            Value.fields(
                Map.of("owner", Value.of(chain.owner()), "epoch", Value.of(chain.epoch()))));
  }

  private boolean isSigned(Header header) {
    return header.hasSignature()
        && keys.verifies(header.originator().text(), header.signed(), header.signature());
  }
}
