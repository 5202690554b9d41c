package hopcheck.protocol.conservation;

import hopcheck.network.NodeId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that a node keeps about one neighbour. It keeps the counters of a link that has carried data
 * even after the neighbour has left, so that breaking the link cannot hide a drop.
 */
public final class Peer {
  final Parameters.Allowance allowance;

  /** The traffic since this node's own last advertisement. */
  public final Meter fresh = new Meter();

  /** The traffic since the neighbour's last advertisement. */
  public final Meter unconfirmed = new Meter();

  /** Unconfirmed traffic for which the neighbour has already been distrusted as silent. */
  Counters writtenOff = Counters.ZERO;

  /**
   * The balances of their common link. They need no allowance for lag, as this node reads its
   * counters just when it hears the neighbour's.
   */
  final Balances sums = new Balances();

  /** The link's entry in this node's last advertisement. */
  Advert.LinkAd own = Advert.LinkAd.NONE;

  Advert.LinkAd quoted = Advert.LinkAd.NONE;

  /** The neighbour's latest counters for the link, for this node to quote next. */
  Advert.LinkAd theirs = Advert.LinkAd.NONE;

  /** In the published variant, the neighbour's counters that this node has yet to quote. */
  final List<Advert.LinkAd> gathered = new ArrayList<>();

  /** The link's traffic between two of the neighbour's advertisements, and when the second came. */
  private record Interval(long end, long fromIt, long toIt) {}

  /** The intervals whose packets may still be under way. */
  private final Deque<Interval> recent = new ArrayDeque<>(2);

  /** An account for each of the neighbour's other links. */
  final Map<NodeId, Account> accounts = new LinkedHashMap<>();

  /** The neighbour's node balance by its last advertisement. */
  long surplus;

  /** The number of the neighbour's last advertisement. */
  long heard;

  long heardAt;

  private boolean inRange;
  private boolean used;

  /** When the link last came or went, or the neighbour's silence began. */
  private long since;

  /** How long the neighbour had been in range without advertising, as of {@code since}. */
  private long silence;

  Peer(Parameters.Allowance allowance, long now) {
    this.allowance = allowance;
    this.heardAt = now;
    this.since = now;
  }

  boolean isInRange() {
    return inRange;
  }

  void link(boolean up, long now) {
    silence = hasTraffic() ? silenceAt(now) : 0;
    since = now;
    inRange = up;
  }

  /** How long the neighbour has been in range without advertising. A break pauses the count. */
  long silenceAt(long now) {
    return silence + (inRange ? now - since : 0);
  }

  void endSilence(long now) {
    silence = 0;
    since = now;
  }

  long absenceAt(long now) {
    return inRange ? 0 : now - since;
  }

  /** Whether either end has ever counted anything on the link. */
  boolean hasTraffic() {
    used =
        used
            || Stream.of(own.total(), theirs.total(), fresh.peek(), unconfirmed.peek())
                .anyMatch(counters -> !counters.equals(Counters.ZERO));
    return used;
  }

  /**
   * Operator Lately: notes what the two ends have counted since the neighbour last advertised.
   * Returns whether recent traffic explains the sums.
   */
  boolean isExplained(Counters its, Counters ours, long now) {
    recent.removeIf(interval -> now - interval.end() >= allowance.drain());
    recent.add(new Interval(now, Math.max(its.sent(), ours.received()), ours.sent()));
    return sums.areWithin(
        recent.stream().mapToLong(Interval::fromIt).sum(),
        recent.stream().mapToLong(Interval::toIt).sum());
  }

  /** Section 4: the neighbour has departed, and all sums start afresh. */
  void forget() {
    sums.reset();
    accounts.clear();
    var unused = unconfirmed.readAndReset();
  }

  /**
   * Whether the neighbour's advertised counters differ from this node's by more than one period's
   * traffic explains.
   */
  public boolean owesMoreThan(long period) {
    return (double) sums.largestWithout(unconfirmed.peek()) > allowance.after(period);
  }

  public Advert.LinkAd quoted() {
    return quoted;
  }
}
