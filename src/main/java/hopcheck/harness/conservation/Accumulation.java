package hopcheck.harness.conservation;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Balances;
import hopcheck.protocol.conservation.Counters;
import java.util.HashMap;
import java.util.Map;

/** Theorem 1 and its corollary, for the links between correct nodes. Operator Accumulation. */
final class Accumulation {
  static final String NAME = "accumulation";

  private final Map<Arc, Balances> totals = new HashMap<>();

  /**
   * Adds an advertisement's balances on a link, and says whether their sum is what the theorem has.
   *
   * @param sinceTheirs what the other end has counted since its own last advertisement
   * @param wire the balances of the packet under way, which the paper leaves out
   */
  boolean holds(
      NodeId author, Advert.Entry entry, Counters sinceTheirs, Balances wire, long bound) {
    Balances total = totals.computeIfAbsent(new Arc(author, entry.peer()), link -> new Balances());
    total.add(entry.own().counters());
    entry.gathered().forEach(link -> total.subtract(link.counters()));
    wire.add(sinceTheirs.mirror());
    return total.toList().equals(wire.toList()) && total.largest() <= bound;
  }
}
