package hopcheck.protocol.delay;

import hopcheck.protocol.Optimality;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Vocabulary;
import hopcheck.text.Words;
import java.util.List;

/** The paper's algorithm, and the alternatives of its section 3. */
enum Strategy {
  DELAY_ORDERED(Conduct.WAIT, Conduct.WAIT),
  FIRST_REQUEST(Conduct.FIRST, Conduct.FIRST),
  DSR(Conduct.FIRST, Conduct.EVERY),
  BEST_REPLY(Conduct.FIRST, Conduct.WAIT),
  BETTER_REQUESTS(Conduct.BETTER, Conduct.BETTER);

  /** Which copies of a request a node passes on. */
  enum Conduct {
    FIRST,
    EVERY,
    BETTER,
    /** The best that it has when its timer expires. */
    WAIT;

    boolean sendsOnce() {
      return this == FIRST || this == WAIT;
    }
  }

  final Conduct relay;
  final Conduct target;

  Strategy(Conduct relay, Conduct target) {
    this.relay = relay;
    this.target = target;
  }

  Vocabulary vocabulary() {
    return new Vocabulary(
        Words.of(this),
        Options.settingsOf(this),
        List.of(),
        List.of(DelayNode.THRESHOLD, Query.STALE),
        List.of(Optimality.NAME, DelayMonitor.SINGLE_BROADCAST),
        List.of(PacketKind.REQUEST, PacketKind.REPLY),
        List.of("source", "target", "nodes"),
        List.of("query", "metric"));
  }
}
