package hopcheck.harness.conservation;

import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Balances;
import hopcheck.protocol.conservation.Counters;

/**
 * The property "accumulation", from the paper's Theorem 1 and its corollary: the counters of a
 * link's two correct ends differ only by traffic not yet advertised, and by a bounded amount. TLA+
 * operator Accumulation.
 */
final class Accumulation {
  static final String NAME = "accumulation";

  private Accumulation() {}

  /**
   * Whether the difference between the two ends' totals in this entry is what the theorem predicts,
   * and within the bound.
   *
   * @param sinceTheirs what the other end has counted since its own last advertisement
   * @param wire the balances of the packet under way, which the paper leaves out
   */
  static boolean holds(Advert.Entry entry, Counters sinceTheirs, Balances wire, long bound) {
    Balances total = new Balances();
    total.add(entry.own().total());
    total.subtract(entry.quoted().total());
    wire.add(sinceTheirs.mirror());
    return total.toList().equals(wire.toList()) && total.largest() <= bound;
  }
}
