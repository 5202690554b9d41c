package hopcheck.protocol.dvsrp;

import hopcheck.node.Variant;

/**
 * What every node knows beforehand.
 *
 * @param maxNodes MNC: the most nodes that a route may have
 * @param chainLength how many elements an origin chain has. A node discloses one with each packet
 *     that it originates
 * @param commitEvery a source signs one request in this many, so that new neighbours can verify its
 *     chain
 * @param replies how many replies to one query a relay takes from one neighbour
 */
public record Parameters(
    int maxNodes, Origin origin, int chainLength, int commitEvery, int replies, Variant variant) {
  /** How relays authenticate a packet's origin. */
  public enum Origin {
    CHAIN,
    SIGNATURE,
    /**
     * Section IV: a signature that also covers the route identifier, and so all of a reply's
     * header.
     */
    FULL
  }

  public boolean chained() {
    return origin == Origin.CHAIN;
  }

  public boolean hardened() {
    return variant == Variant.HARDENED;
  }

  /** Operator Epoch: which of its owner's chains an element is from. */
  public int epoch(int serial) {
    return (serial - 1) / chainLength;
  }
}
