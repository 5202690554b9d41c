package hopcheck.protocol.conservation;

import hopcheck.network.NodeId;

/**
 * Section 3.7: the balances that an observer keeps of a link between two other nodes. One of them
 * is the observer's neighbour, and its advertisements have the counters of both. The sums cover the
 * link's whole life, however late the observer has come. In the published variant they begin at its
 * arrival.
 */
final class Account {
  /** Whom an entry shows to be at fault. */
  enum Fault {
    NONE,
    /** The entry cannot be true, whatever the link's far end has done. */
    AUTHOR,
    BOTH_ENDS
  }

  /**
   * How long ago the observer heard a peer's advertisement with some number, or P if it did not
   * hear that.
   */
  interface Age {
    long of(NodeId peer, long number);
  }

  /** The link's far end. */
  final NodeId peer;

  final Balances sums = new Balances();
  private final Parameters.Allowance allowance;

  /** The totals of the two ends that are in the sums so far. */
  private Counters near = Counters.ZERO;

  private Counters far = Counters.ZERO;

  /** The number of the neighbour's latest advertisement that lists this link. */
  long listedIn;

  private long quoted;

  /** When the observer last saw new counters of the far end. */
  private long quotedAt;

  /** How many advertisements in a row have quoted no new counters of the far end. */
  private int missed;

  /**
   * The paper's Δ when the sums were last 0: how far apart in time the two ends had read their
   * counters.
   */
  private long startLag;

  Account(NodeId peer, Parameters.Allowance allowance, long startLag, long now) {
    this.startLag = startLag;
    this.peer = peer;
    this.allowance = allowance;
    this.quotedAt = now;
  }

  /**
   * Operator Post: adds one advertisement's entry to the sums, and resets them if they have left
   * their bound. While the far end's advertisements may merely be lost, the bound grows by one
   * period for each, until the account {@link #isOverdue}.
   */
  Fault post(Advert.Entry entry, Parameters parameters, Age age, long now) {
    Counters total =
        parameters.published() ? near.plus(entry.own().counters()) : entry.own().total();
    Counters added = total.minus(near);
    boolean impossible = total.fallsShortOf(near) || !allowance.admits(added);
    near = total;
    if (impossible) {
      return Fault.AUTHOR;
    }
    sums.add(added);
    missed = Math.min(missed, parameters.patience()) + 1;
    if (parameters.published() ? !entry.gathered().isEmpty() : entry.quoted().number() > quoted) {
      Counters theirs =
          parameters.published()
              ? entry.gathered().stream().map(Advert.LinkAd::counters).reduce(far, Counters::plus)
              : entry.quoted().total();
      sums.subtract(theirs.minus(far));
      far = theirs;
      quoted = entry.quoted().number();
      quotedAt = now;
      missed = 0;
    }
    if (!exceeds(0)) {
      return Fault.NONE;
    }
    return exceedsAndResets(missed > 0 ? (missed + 1L) * parameters.period() : age.of(peer, quoted))
        ? Fault.BOTH_ENDS
        : Fault.NONE;
  }

  /** Whether no new counters of the far end have been quoted for longer than a node waits. */
  boolean isOverdue(Parameters parameters, long now) {
    return now - quotedAt > parameters.longestSilence();
  }

  /** Whether either end has counted anything, in which case the link must stay listed. */
  boolean hasTraffic() {
    return !near.equals(Counters.ZERO) || !far.equals(Counters.ZERO);
  }

  private boolean exceeds(long lag) {
    return (double) sums.largest() > allowance.after(Math.max(startLag, lag));
  }

  boolean exceedsAndResets(long lag) {
    boolean exceeded = exceeds(lag);
    if (exceeded) {
      sums.reset();
      startLag = lag;
    }
    return exceeded;
  }
}
