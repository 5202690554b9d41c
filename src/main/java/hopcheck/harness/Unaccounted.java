package hopcheck.harness;

import hopcheck.network.NodeId;

/**
 * How much of a node's traffic the advertisements do not account for, in bytes.
 *
 * @param missing what went into it and did not come out, and what got lost on its links
 * @param traffic what it was sent, and what it sent as a source
 */
public record Unaccounted(NodeId node, long missing, long traffic) {
  public double share() {
    return (double) missing / (double) Math.max(missing, traffic);
  }
}
