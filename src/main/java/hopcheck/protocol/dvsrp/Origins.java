package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The paper's Validate(A_IN) at one node: whether a packet stems from the end node that it names.
 * The first element that the node sees of a chain must be signed. Later ones must hash to that one.
 */
public final class Origins {
  /** One of a node's origin chains. */
  public record Chain(NodeId owner, int epoch) {}

  private final Parameters parameters;
  private final Keyring keys;

  /**
   * For each chain, the header with its latest element, so that checking the next takes one hash.
   */
  private final Map<Chain, Header> latest = new HashMap<>();

  public Origins(Parameters parameters, Keyring keys) {
    this.parameters = parameters;
    this.keys = keys;
  }

  /**
   * Operators Validate and Commit. An element that was disclosed before is valid too, as packets
   * may overtake each other. However large a serial a packet claims, this hashes less than one
   * chain's length.
   */
  public boolean validate(Message packet) {
    Header header = packet.header();
    if (!parameters.chained()) {
      return isSigned(packet);
    } else if (header.serial() < 1) {
      return false;
    }
    Chain chain = new Chain(header.originator(), parameters.epoch(header.serial()));
    Header known = latest.get(chain);
    if (known != null && header.serial() <= known.serial()) {
      return keys.sha256()
          .leads(known.element(), known.serial() - header.serial(), header.element());
    }
    boolean valid =
        known == null
            ? isSigned(packet)
            : keys.sha256()
                .leads(header.element(), header.serial() - known.serial(), known.element());
    if (valid) {
      latest.put(chain, header);
    }
    return valid;
  }

  /** The chains whose signed commitment this node has verified. */
  Set<Chain> committed() {
    return latest.keySet();
  }

  private boolean isSigned(Message packet) {
    Header header = packet.header();
    return header.hasSignature()
        && keys.verifies(
            header.originator().text(),
            header.signed(packet.routeId(), parameters),
            header.signature());
  }
}
