package hopcheck.protocol.conservation;

import hopcheck.network.NodeId;

/**
 * Section 3.7: the balances that an observer keeps of a link between two other nodes. One of them
 * is the observer's neighbour, and its advertisements have the counters of both.
 */
final class Account {
  /** The link's far end. */
  final NodeId peer;

  final Parameters.Allowance allowance;
  final Balances sums = new Balances();

  /**
   * The paper's Δ when the sums were last 0: how far apart in time the two ends had read their
   * counters.
   */
  private long startLag;

  /** The number of the peer's link advertisement that is to come next, or 0 if that is unknown. */
  long expected;

  /** How many advertisements in a row have quoted none of the peer's counters. */
  private int missed;

  Account(NodeId peer, Parameters.Allowance allowance, boolean fromTheStart) {
    this.peer = peer;
    this.allowance = allowance;
    this.expected = fromTheStart ? 1 : 0;
  }

  /**
   * Operator Post: adds one advertisement's entry to the sums. Returns whether they have left their
   * bound, and then resets them. Nobody is blamed if some of the peer's counters were lost, or if
   * the link is one-way so that they cannot arrive. While the peer is silent, the bound grows by
   * one period for each advertisement, up to the patience.
   */
  boolean post(Advert.Entry entry, Parameters parameters, Age age) {
    if (allowance.kind() == Parameters.Allowance.Kind.ABSENT) {
      // Not even a colluder's signature can put traffic on a link that does not exist.
      return !entry.own().counters().equals(Counters.ZERO);
    }
    sums.add(entry.own().counters());
    boolean complete = true;
    for (Advert.LinkAd link : entry.gathered()) {
      sums.subtract(link.counters());
      complete &= link.number() == expected;
      expected = link.number() + 1;
    }
    missed = entry.gathered().isEmpty() ? Math.min(missed, parameters.patience()) + 1 : 0;
    long largest = sums.largest();
    if (complete && (double) largest <= allowance.after(startLag)) {
      return false;
    }
    long lag = missed > 0 ? (missed + 1L) * parameters.period() : age.of(peer, expected - 1);
    boolean exceeded =
        complete
            && allowance.kind() != Parameters.Allowance.Kind.ONE_WAY
            && (double) largest > allowance.after(Math.max(startLag, lag));
    if (exceeded || !complete) {
      sums.reset();
      startLag = lag;
    }
    return exceeded;
  }

  /**
   * How long ago the observer heard a peer's advertisement with some number, or P if it did not
   * hear that.
   */
  interface Age {
    long of(NodeId peer, long number);
  }
}
