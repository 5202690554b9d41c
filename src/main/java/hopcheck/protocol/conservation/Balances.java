package hopcheck.protocol.conservation;

import java.util.List;

/**
 * The six sums of (29) for one link: its input, output and total balances, outbound and inbound.
 * Each is what one end has counted less what the other has, so all stay near 0 while both tell the
 * truth.
 */
public final class Balances {
  private long iOut;
  private long oOut;
  private long tOut;
  private long iIn;
  private long oIn;
  private long tIn;

  /** Adds the counters of the node that advertises. */
  public void add(Counters near) {
    iOut += near.iOut();
    oOut += near.oOut();
    tOut += near.sOut() + near.oOut();
    iIn += near.iIn();
    oIn += near.oIn();
    tIn += near.dIn() + near.iIn();
  }

  /**
   * Subtracts what the link's other end has counted. What went out at one end came in at the other.
   */
  public void subtract(Counters far) {
    iOut -= far.iIn();
    oOut -= far.oIn();
    tOut -= far.dIn() + far.iIn();
    iIn -= far.iOut();
    oIn -= far.oOut();
    tIn -= far.sOut() + far.oOut();
  }

  public long largest() {
    return Math.max(largest(iOut, oOut, tOut), largest(iIn, oIn, tIn));
  }

  /** Whether the outbound sums, and the inbound ones, are within these bounds. */
  boolean areWithin(long outbound, long inbound) {
    return largest(iOut, oOut, tOut) <= outbound && largest(iIn, oIn, tIn) <= inbound;
  }

  /** The largest of the sums after the far end's counters are set against them. */
  long largestWithout(Counters far) {
    subtract(far);
    long largest = largest();
    subtract(Counters.ZERO.minus(far));
    return largest;
  }

  void reset() {
    iOut = oOut = tOut = iIn = oIn = tIn = 0;
  }

  public List<Long> toList() {
    return List.of(iOut, oOut, tOut, iIn, oIn, tIn);
  }

  private static long largest(long a, long b, long c) {
    return Math.max(Math.abs(a), Math.max(Math.abs(b), Math.abs(c)));
  }
}
