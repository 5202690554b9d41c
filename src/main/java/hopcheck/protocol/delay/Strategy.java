package hopcheck.protocol.delay;

/**
 * The paper's algorithm, and the alternatives of its section 3. Each says what a relay does, and
 * what the destination does.
 */
public enum Strategy {
  /** Each node waits in proportion to how bad its best request is. */
  DELAY_ORDERED(Conduct.WAIT, Conduct.WAIT),
  /** The first request wins. */
  FIRST_REQUEST(Conduct.FIRST, Conduct.FIRST),
  /** The destination answers every request. */
  DSR(Conduct.FIRST, Conduct.EVERY),
  /** The destination waits, and answers the best request. */
  BEST_REPLY(Conduct.FIRST, Conduct.WAIT),
  /** Nodes pass on every request that is better than the last. */
  BETTER_REQUESTS(Conduct.BETTER, Conduct.BETTER);

  /** Which copies of a request a node passes on. */
  enum Conduct {
    FIRST,
    EVERY,
    BETTER,
    /** The best copy that the node has when its timer expires. */
    WAIT;

    boolean sendsOnce() {
      return this == FIRST || this == WAIT;
    }
  }

  public final Conduct relay;
  public final Conduct target;

  Strategy(Conduct relay, Conduct target) {
    this.relay = relay;
    this.target = target;
  }
}
