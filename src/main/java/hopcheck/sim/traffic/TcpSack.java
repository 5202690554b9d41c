package hopcheck.sim.traffic;

/**
 * TCP with selective acknowledgements: RFC 5681, with the loss recovery of RFC 6675 and the timer
 * of RFC 6298. It leaves out the rescue retransmission, and any undoing of a needless halving as
 * D-SACK would allow.
 */
final class TcpSack extends Tcp {
  private static final int DUP_THRESH = 3;
  private static final long LONGEST_RTO = 60 * SECOND;

  private enum Phase {
    OPEN,
    RECOVERY,
    AFTER_TIMEOUT
  }

  private Phase phase = Phase.OPEN;
  private long recoveryPoint;

  /** One more than the highest sequence number retransmitted (RFC 6675's HighRxt). */
  private long resentBelow;

  private double srtt;
  private double rttvar;
  private long rto = SECOND;

  TcpSack(Port port, int window) {
    super(port, window);
  }

  @Override
  public void start() {
    fillPipe();
    setTimer(port.now() + rto);
  }

  @Override
  void confirm(long number) {}

  @Override
  void react(long roundTrip, boolean advanced) {
    if (advanced) {
      measure((double) roundTrip);
      setTimer(port.now() + rto);
      if (phase != Phase.RECOVERY) {
        grow();
      }
      phase = acked.floor() >= recoveryPoint ? Phase.OPEN : phase;
    }
    // Enter loss recovery and retransmit the first missing packet: RFC 6675, section 5, step (4).
    if (phase == Phase.OPEN && acked.floor() < lostBelow()) {
      halve(Phase.RECOVERY);
      cwnd = ssthresh;
      transmit(resentBelow++);
    }
    fillPipe();
  }

  @Override
  void timeOut() {
    double before = ssthresh;
    boolean again = phase == Phase.AFTER_TIMEOUT;
    halve(Phase.AFTER_TIMEOUT);
    ssthresh = again ? before : ssthresh;
    cwnd = 1;
    rto = Math.min(2 * rto, LONGEST_RTO);
    start();
  }

  private void halve(Phase recovering) {
    phase = recovering;
    ssthresh = Math.max(2, Math.min(cwnd, (double) (next - acked.floor())) / 2);
    recoveryPoint = next;
    resentBelow = acked.floor();
  }

  /** A missing packet below this number counts as lost, by RFC 6675's IsLost. */
  private long lostBelow() {
    return Math.max(acked.highest(DUP_THRESH), phase == Phase.AFTER_TIMEOUT ? recoveryPoint : 0);
  }

  /**
   * Sends as much as the window allows, by RFC 6675's SetPipe and rules (1) to (3) of its NextSeg.
   */
  private void fillPipe() {
    boolean open = phase == Phase.OPEN;
    long lostBelow = lostBelow();
    long pipe =
        acked.missingBelow(next)
            - acked.missingBelow(lostBelow)
            + (open ? 0 : acked.missingBelow(resentBelow));
    for (; pipe + 1 <= cwnd; pipe++) {
      long hole = acked.nextMissing(resentBelow);
      if (!open && hole < (windowIsOpen() ? lostBelow : Math.max(lostBelow, acked.highest(1)))) {
        resentBelow = hole + 1;
        transmit(hole);
      } else if (windowIsOpen()) {
        transmit(next);
      } else {
        return;
      }
    }
  }

  private void measure(double sample) {
    rttvar = srtt == 0 ? sample / 2 : 0.75 * rttvar + 0.25 * Math.abs(srtt - sample);
    srtt = srtt == 0 ? sample : 0.875 * srtt + 0.125 * sample;
    rto = Math.max(SECOND, Math.min((long) (srtt + 4 * rttvar), LONGEST_RTO));
  }
}
