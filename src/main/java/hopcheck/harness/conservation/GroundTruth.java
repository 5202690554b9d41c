package hopcheck.harness.conservation;

import hopcheck.harness.Pretence;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Check;
import hopcheck.protocol.conservation.Counters;
import hopcheck.protocol.conservation.Parameters;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * What really happened to one adversary's traffic. It serves to judge detection, and to compute the
 * loss estimate of the paper's section 5.3.
 */
final class GroundTruth {
  /** A growing count of bytes, and its value when the neighbour last heard the adversary. */
  private static final class Amount {
    long now;
    long whenHeard;

    /**
     * How many of these bytes the adversary could misreport unnoticed. The neighbour tolerates the
     * link's slack, unless it is in reach and makes the drain check. If it is out of reach, add the
     * bytes since it last heard the adversary, up to one period's capacity: the paper's bound (39).
     */
    double unchecked(Parameters.Allowance link, boolean outOfReach, Parameters parameters) {
      return (parameters.checks().isOn(Check.DRAIN) && !outOfReach
              ? 0
              : (double) Math.min(link.slack(), now))
          + (outOfReach
              ? Math.min(link.rate() * (double) parameters.period(), (double) (now - whenHeard))
              : 0);
    }
  }

  /** What really crossed one of the adversary's links. */
  private static final class Link {
    final Amount entrusted = new Amount();
    final Amount claimedAsForwarded = new Amount();

    /**
     * The totals that the adversary would honestly advertise, and those quoted from the neighbour.
     */
    Counters own = Counters.ZERO;

    Counters far = Counters.ZERO;

    /**
     * Whether the neighbour has been out of reach at some time since it last heard the adversary.
     */
    boolean outOfReach = true;
  }

  private final Map<NodeId, Link> links = new HashMap<>();

  long firstDrop = -1;

  private Link link(NodeId peer) {
    return links.computeIfAbsent(peer, id -> new Link());
  }

  void entrust(NodeId from, int bytes) {
    link(from).entrusted.now += bytes;
  }

  /** How many bytes the adversary was given to forward. */
  long entrusted() {
    return links.values().stream().mapToLong(link -> link.entrusted.now).sum();
  }

  void setOutOfReach(NodeId peer, boolean outOfReach) {
    link(peer).outOfReach = outOfReach;
  }

  /** Notes that a neighbour has accepted one of the adversary's advertisements. */
  void heardBy(NodeId neighbour, Advert advert) {
    for (Advert.Entry entry : advert.entries()) {
      Amount claimed = link(entry.peer()).claimedAsForwarded;
      claimed.now = Math.max(claimed.now, entry.own().total().oOut());
    }
    Link link = link(neighbour);
    link.outOfReach = false;
    link.entrusted.whenHeard = link.entrusted.now;
    link.claimedAsForwarded.whenHeard = link.claimedAsForwarded.now;
  }

  /** Notes the adversary's latest advertisement, before any edit. */
  void post(Advert advert, boolean published) {
    for (Advert.Entry entry : advert.entries()) {
      Link link = link(entry.peer());
      link.own = published ? link.own.plus(entry.own().counters()) : entry.own().total();
      link.far =
          published
              ? entry.gathered().stream()
                  .map(Advert.LinkAd::counters)
                  .reduce(link.far, Counters::plus)
              : entry.quoted().total();
    }
  }

  /**
   * The bytes that the adversary's advertisements fail to account for, by the paper's section 5.2.
   * Inbound links count if it pretends not to have received packets (figure 3), and outbound links
   * if it drops them in any other way (figure 2).
   */
  long discrepancy(Set<Pretence> pretences) {
    boolean unreceived = pretences.contains(Pretence.UNRECEIVED);
    long sum = 0;
    for (Link link : links.values()) {
      Counters own = link.own;
      Counters far = link.far;
      sum += own.surplus();
      sum += unreceived ? far.iOut() - own.iIn() : 0;
      sum += !unreceived || pretences.size() > 1 ? own.oOut() - far.oIn() : 0;
    }
    return sum;
  }

  /**
   * The bytes that the adversary could drop unnoticed, by understating what came over each link and
   * overstating what it sent: TLA+ operator Tolerance. A link counts once however often it has
   * broken, and only for the traffic that it had or is claimed to have had.
   */
  long tolerance(NodeId adversary, Parameters parameters) {
    double sum = 0;
    for (Map.Entry<NodeId, Link> entry : links.entrySet()) {
      Parameters.Allowance allowance = parameters.links().apply(adversary, entry.getKey());
      Link link = entry.getValue();
      sum += link.entrusted.unchecked(allowance, link.outOfReach, parameters);
      if (allowance.kind() != Parameters.Allowance.Kind.INBOUND) {
        sum += link.claimedAsForwarded.unchecked(allowance, link.outOfReach, parameters);
      }
    }
    return (long) sum;
  }
}
