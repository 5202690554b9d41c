package hopcheck.sim.traffic;

import hopcheck.result.NoVerdict;

/**
 * What TCP-SACK and TCP-PR share: the receiver, the growth of the window and a timer. They count
 * packets, and start with a window of 2. The receiver acknowledges each packet at once, in 40
 * bytes. There is no handshake, delayed acknowledgement, ECN or pacing.
 */
abstract class Tcp implements Transport {
  static final long SECOND = 1_000_000_000;

  private record Segment(long number, long sentAt) {}

  /** The next packet expected, one SACK block, and the echo of a timestamp. */
  private record Ack(long expected, long blockStart, long blockEnd, long echo) {}

  final Port port;
  final Ranges acked = new Ranges();
  double cwnd = 2;
  double ssthresh = Double.POSITIVE_INFINITY;

  /** The first sequence number that has never been sent. */
  long next;

  private final int window;
  private final Ranges received = new Ranges();
  private long deadline;
  private long alarm = Long.MAX_VALUE;

  Tcp(Port port, int window) {
    this.port = port;
    this.window = window;
  }

  /** Called when a sequence number is acknowledged for the first time. */
  abstract void confirm(long number);

  /** Called once for each acknowledgement, after the numbers in it have been confirmed. */
  abstract void react(long roundTrip, boolean advanced);

  abstract void timeOut();

  @Override
  public long arrived(Object content) {
    Segment segment = (Segment) content;
    long before = received.floor();
    long number = segment.number();
    received.add(number, number + 1, added -> {});
    port.answer(
        new Ack(
            received.floor(),
            received.start(number),
            received.nextMissing(number),
            segment.sentAt()));
    return received.floor() - before;
  }

  @Override
  public void acknowledged(Object content) {
    Ack ack = (Ack) content;
    if (ack.echo() == port.now()) {
      throw new NoVerdict("TCP's round trip takes no time. Give its links a delay or a capacity");
    }
    long before = acked.floor();
    acked.add(0, ack.expected(), this::confirm);
    acked.add(ack.blockStart(), ack.blockEnd(), this::confirm);
    react(port.now() - ack.echo(), acked.floor() > before);
  }

  /** Grows the window by slow start or congestion avoidance: RFC 5681, equations (2) and (3). */
  final void grow() {
    cwnd = Math.min(window, cwnd + (cwnd < ssthresh ? 1 : 1 / cwnd));
  }

  final boolean windowIsOpen() {
    return next < acked.floor() + window;
  }

  final void transmit(long number) {
    next = Math.max(next, number + 1);
    port.send(new Segment(number, port.now()));
  }

  /**
   * Sets the retransmission timer. Acknowledgements keep postponing it, so a new event is scheduled
   * only if the deadline moves earlier. An event that comes too soon sets the timer again.
   */
  final void setTimer(long time) {
    deadline = Math.max(time, port.now());
    if (deadline < alarm) {
      long due = deadline;
      alarm = due;
      port.at(due, () -> ring(due));
    }
  }

  private void ring(long due) {
    if (due == alarm) {
      alarm = Long.MAX_VALUE;
      if (deadline > due) {
        setTimer(deadline);
      } else {
        timeOut();
      }
    }
  }
}
