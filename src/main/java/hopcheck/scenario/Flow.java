package hopcheck.scenario;

import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;

/**
 * A stream of data packets.
 *
 * @param length how long the source keeps sending
 * @param size the bytes of each packet on the wire
 * @param rate the sending rate in bit/s. It is 0 for TCP, which finds its own
 * @param window for TCP, the most packets past the first that is not acknowledged
 */
public record Flow(Pacing transport, Duration length, int size, BigDecimal rate, int window) {
  /** The most simulator events for one run's data. A packet takes one, and one for each link. */
  public static final long MOST_EVENTS = 10_000_000_000L;

  static final int DEFAULT_SIZE = 1000;
  static final int DEFAULT_WINDOW = 10_000;

  /** What decides when a packet is sent. */
  public enum Pacing {
    CONSTANT,
    /** A Poisson process. */
    RANDOM,
    TCP_SACK,
    TCP_PR
  }

  public boolean isTcp() {
    return transport == Pacing.TCP_SACK || transport == Pacing.TCP_PR;
  }

  String words() {
    return " as %s %s size %sB for %s"
        .formatted(
            Words.of(transport),
            isTcp() ? "window " + window : "rate " + Dimension.RATE.print(rate),
            size,
            Dimension.TIME.print(Dimension.seconds(length)));
  }
}
