package hopcheck.protocol.conservation;

import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import java.util.function.BiFunction;

/**
 * What every node knows beforehand (section 3.1). Times and amounts are in any one pair of units.
 *
 * @param published whether to keep to the paper, with no totals and no memory of a neighbour that
 *     has left
 * @param period P, the longest time between two advertisements of a node
 * @param patience how many of a neighbour's advertisements may be lost in a row (section 4)
 * @param latency the longest that a link delays an advertisement
 * @param links the allowance of the link between two nodes
 */
public record Parameters(
    boolean published,
    long period,
    int patience,
    long latency,
    Checks checks,
    BiFunction<NodeId, NodeId, Allowance> links) {
  /**
   * How far a link's balances can be from 0 with no loss and no lie.
   *
   * @param rate B, the most that the link carries in a unit of time
   * @param slack for the packets in its queue and on its wire
   * @param drain the longest that a packet stays in that queue and on that wire
   * @param kind the directions in which the link exists, seen from the first of its two nodes
   */
  public record Allowance(double rate, long slack, long drain, Kind kind) {
    /** Whether a link exists, and in which directions. */
    public enum Kind {
      ABSENT,
      OUTBOUND,
      INBOUND,
      TWO_WAY
    }

    /** Whether the counters have traffic only in the directions that the link has. */
    boolean admits(Counters near) {
      if (kind == Kind.TWO_WAY) {
        return true;
      }
      boolean sends = near.sOut() != 0 || near.oOut() != 0 || near.iOut() != 0;
      boolean receives = near.dIn() != 0 || near.iIn() != 0 || near.oIn() != 0;
      return (!sends || kind == Kind.OUTBOUND) && (!receives || kind == Kind.INBOUND);
    }

    /**
     * Bounds (38) and (39): how far apart two counters can be that were read with this lag between
     * them.
     */
    public double after(long lag) {
      return rate * (double) lag + (double) slack;
    }
  }

  /** After this long without an advertisement, a neighbour is gone or is withholding them. */
  public long longestSilence() {
    return (patience + 1L) * period + latency;
  }
}
