package hopcheck.harness;

import hopcheck.network.NodeId;

/**
 * How much of a node's traffic the advertisements do not account for, in bytes.
 *
 * @param missing the difference between the node's input and output, plus the loss on its links
 * @param traffic what was sent to the node, plus what it sent as a source
 */
public record Unaccounted(NodeId node, long missing, long traffic) {
  public double share() {
    return (double) missing / (double) Math.max(missing, traffic);
  }
}
