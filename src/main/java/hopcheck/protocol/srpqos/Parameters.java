package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;
import hopcheck.node.Variant;
import java.util.Optional;

/**
 * What every node knows beforehand.
 *
 * @param epsilon the two ends of a link must measure its level to within less than this
 * @param ordering if present, nodes hold requests back so that better ones go first
 */
public record Parameters(
    Aggregate aggregate,
    long epsilon,
    Copies copies,
    Variant variant,
    Optional<Ordering> ordering,
    Measurements measurements) {
  /**
   * Footnote 4: how many different copies of a query a node relays, in all or for each neighbour.
   */
  public record Copies(int limit, boolean perNeighbour) {}

  /** Operator Measured: the level that each end of a link measures on it. */
  public interface Measurements {
    long bySender(NodeId from, NodeId to);

    long byReceiver(NodeId from, NodeId to);
  }

  public boolean hardened() {
    return variant == Variant.HARDENED;
  }
}
