package hopcheck.harness.conservation;

import hopcheck.harness.Pretence;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Counters;
import hopcheck.protocol.conservation.Parameters;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What really happened to one adversary's traffic, for detection and for the figures of section
 * 5.3.
 */
final class GroundTruth {
  /** How much it was given to forward. */
  long entrusted;

  final Set<NodeId> upstream = new HashSet<>();
  final Set<NodeId> neighbours = new HashSet<>();

  /** How much its links can have carried unchecked, while they came and went. */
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
              .map(Advert.LinkAd::counters)
              .reduce(Counters.ZERO, Counters::plus);
      node += entry.surplus();
      inbound += far.iOut() - entry.own().counters().iIn();
      outbound += entry.own().counters().oOut() - far.oIn();
    }
  }

  /**
   * How much its advertisements fail to account for. The paper's figure 3 reads the inbound links,
   * and figure 2 the outbound ones.
   */
  long discrepancy(Set<Pretence> pretences) {
    boolean unreceived = pretences.contains(Pretence.UNRECEIVED);
    return node + (unreceived ? inbound : 0) + (!unreceived || pretences.size() > 1 ? outbound : 0);
  }

  /** Operator Tolerance: it can overstate what it sent on each link, and understate what came. */
  long tolerance(Function<NodeId, Parameters.Allowance> link) {
    return (long)
        (unwatched
            + Stream.concat(upstream.stream(), neighbours.stream())
                .mapToLong(peer -> link.apply(peer).slack())
                .sum());
  }
}
