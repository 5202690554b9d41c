package hopcheck.protocol.conservation;

import java.util.Arrays;
import java.util.List;

/**
 * The tuple (22): what a node has counted on its link with one neighbour.
 *
 * @param sOut sent, with this node as its source
 * @param oOut sent, on behalf of another source
 * @param iOut sent, for the neighbour to forward
 * @param dIn received, with this node as its destination
 * @param iIn received, for this node to forward
 * @param oIn received, and forwarded by the neighbour for another source
 */
public record Counters(long sOut, long oOut, long iOut, long dIn, long iIn, long oIn) {
  public static final Counters ZERO = new Counters(0, 0, 0, 0, 0, 0);

  public static Counters of(long[] six) {
    return new Counters(six[0], six[1], six[2], six[3], six[4], six[5]);
  }

  public long[] toArray() {
    return new long[] {sOut, oOut, iOut, dIn, iIn, oIn};
  }

  public Counters plus(Counters more) {
    return new Counters(
        sOut + more.sOut,
        oOut + more.oOut,
        iOut + more.iOut,
        dIn + more.dIn,
        iIn + more.iIn,
        oIn + more.oIn);
  }

  public Counters minus(Counters less) {
    return new Counters(
        sOut - less.sOut,
        oOut - less.oOut,
        iOut - less.iOut,
        dIn - less.dIn,
        iIn - less.iIn,
        oIn - less.oIn);
  }

  /** Whether any counter is below the other's. A true total never falls. */
  boolean fallsShortOf(Counters earlier) {
    return sOut < earlier.sOut
        || oOut < earlier.oOut
        || iOut < earlier.iOut
        || dIn < earlier.dIn
        || iIn < earlier.iIn
        || oIn < earlier.oIn;
  }

  long sent() {
    return sOut + oOut;
  }

  long received() {
    return dIn + iIn;
  }

  /** The link's term of (28): what came in to be forwarded, less what was forwarded. */
  public long surplus() {
    return iIn - oOut;
  }

  /** What the link's other end would have counted. */
  public Counters mirror() {
    return new Counters(
        /* sOut= */ Math.max(0, dIn + iIn - oIn),
        /* oOut= */ oIn,
        /* iOut= */ iIn,
        /* dIn= */ Math.max(0, sOut + oOut - iOut),
        /* iIn= */ iOut,
        /* oIn= */ oOut);
  }

  public List<Long> toList() {
    return Arrays.stream(toArray()).boxed().toList();
  }
}
