package hopcheck.protocol.conservation;

import java.util.ArrayList;
import java.util.List;

/** All that a node keeps about one neighbour. */
public final class Peer {
  final Parameters.Allowance allowance;

  /** The traffic since this node's own last advertisement. */
  public final Meter fresh = new Meter();

  /** The traffic since the neighbour's last advertisement. */
  public final Meter unconfirmed = new Meter();

  /**
   * The balances of their common link. They need no allowance for lag, as this node reads its
   * counters just when it hears the neighbour's.
   */
  final Balances sums = new Balances();

  /** Definition 14: the neighbour's counters, for this node to quote in its next advertisement. */
  final List<Advert.LinkAd> gathered = new ArrayList<>();

  /** An account for each of the neighbour's links, in the order of its last advertisement. */
  List<Account> accounts = List.of();

  /** The number of its last advertisement, and when that came. */
  long heard;

  long heardAt;

  /** The number of this node's latest advertisement that the neighbour is known to have. */
  long acknowledged;

  /** When the neighbour was last heard, or last given up on. */
  long quietSince;

  boolean inRange;

  /** Whether it has been out of range since it was last heard. */
  boolean interrupted;

  /**
   * Whether both ends began to count at one moment, so that a bad balance is the neighbour's fault.
   * A new or restarted link is not in step, nor is one whose traffic was written off after a
   * silence or a break. The neighbour's next advertisement resets the sums, and puts the link in
   * step.
   */
  boolean inStep;

  Peer(Parameters.Allowance allowance, long acknowledged, long now) {
    this.allowance = allowance;
    this.acknowledged = acknowledged;
    this.quietSince = now;
  }
}
