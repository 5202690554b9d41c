package hopcheck.harness.conservation;

import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Balances;
import hopcheck.protocol.conservation.Counters;

/** Theorem 1 and its corollary, for the links between correct nodes. Operator Accumulation. */
final class Accumulation {
  static final String NAME = "accumulation";

  private Accumulation() {}

  /**
   * Whether the sum of a link's balances, up to this entry, is what the theorem has.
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
