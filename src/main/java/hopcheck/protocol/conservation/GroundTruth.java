package hopcheck.protocol.conservation;

import hopcheck.network.NodeId;
import hopcheck.protocol.Audit;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** What is known of one cheater's traffic, for the judge and for the figures of section 5.3. */
final class GroundTruth {
  /** What it was given to forward. */
  long entrusted;

  final Set<NodeId> upstream = new HashSet<>();
  final Set<NodeId> neighbours = new HashSet<>();

  /** What its links can have carried, unchecked, as they came and went. */
  double unwatched;

  long firstDrop = -1;

  private long inbound;
  private long node;
  private long outbound;

  /** Section 5.2: the balances by its own advertisements, which are never reset. */
  void post(Advert advert) {

    for (Advert.Entry entry : advert.entries()) {
      Counters far =
          entry.gathered().stream()
              .map(Advert.Link::counters)
              .reduce(Counters.ZERO, Counters::plus);
      node += entry.surplus();
      inbound += far.iOut() - entry.own().counters().iIn();
      outbound += entry.own().counters().oOut() - far.oIn();
    }
  }

  /** Figure 3 reads the inbound links, and figure 2 the outbound ones. */
  long discrepancy(Set<Audit.Pretence> pretences) {
    boolean unreceived = pretences.contains(Audit.Pretence.UNRECEIVED);
    return node + (unreceived ? inbound : 0) + (!unreceived || pretences.size() > 1 ? outbound : 0);
  }

  /** Operator Tolerance: it can overstate what it sent on each link, and understate what came. */
  long tolerance(Function<NodeId, Rules.Allowance> link) {
    return (long)
        (unwatched
            + Stream.concat(upstream.stream(), neighbours.stream())
                .mapToLong(peer -> link.apply(peer).slack())
                .sum());
  }
}
