package hopcheck.sim.traffic;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/**
 * TCP-PR, from Bohacek, Hespanha, Lee, Lim and Obraczka, "A New TCP for Persistent Packet
 * Reordering". A packet counts as lost when it has been unacknowledged for longer than a bound on
 * the round trip, and for no other reason. It is written from a summary of that paper, and leaves
 * out the mode for extreme loss, so its timer does not back off.
 */
final class TcpPr extends Tcp {
  /** The factor by which the round-trip estimate decays in one round trip with no higher sample. */
  private static final double ALPHA = 0.995;

  /** The bound on the round trip, as a multiple of its estimate. */
  private static final double BETA = 3;

  private record Sent(long time, long turn, double cwnd) {}

  /** The packets not yet acknowledged, in the order sent. */
  private final Map<Long, Sent> outstanding = new LinkedHashMap<>();

  private final TreeSet<Long> lost = new TreeSet<>();
  private double estimate;
  private long turns;

  /**
   * The value of {@code turns}, the count of transmissions, when the window was last halved. Losing
   * a packet sent before then does not halve it again.
   */
  private long halvedAt;

  TcpPr(Port port, int window) {
    super(port, window);
  }

  @Override
  public void start() {
    while (outstanding.size() < cwnd && (!lost.isEmpty() || windowIsOpen())) {
      long number = Objects.requireNonNullElse(lost.pollFirst(), next);
      outstanding.put(number, new Sent(port.now(), turns++, cwnd));
      transmit(number);
    }
    setTimer(outstanding.values().iterator().next().time() + bound());
  }

  @Override
  void confirm(long number) {
    if (outstanding.remove(number) != null) {
      grow();
    } else {
      lost.remove(number);
    }
  }

  @Override
  void react(long roundTrip, boolean advanced) {
    estimate = Math.max(StrictMath.pow(ALPHA, 1 / cwnd) * estimate, (double) roundTrip);
    start();
  }

  @Override
  void timeOut() {
    for (var oldest = outstanding.entrySet().iterator(); oldest.hasNext(); oldest.remove()) {
      Map.Entry<Long, Sent> packet = oldest.next();
      if (packet.getValue().time() + bound() > port.now()) {
        break;
      }
      lost.add(packet.getKey());
      if (packet.getValue().turn() >= halvedAt) {
        cwnd = Math.max(1, packet.getValue().cwnd() / 2);
        ssthresh = cwnd;
        halvedAt = turns;
      }
    }
    start();
  }

  private long bound() {
    return estimate == 0 ? SECOND : (long) (BETA * estimate);
  }
}
