package hopcheck.sim.traffic;

import hopcheck.scenario.Flow;
import java.util.function.DoubleSupplier;

/** Sends packets at a given rate, whatever becomes of them. */
final class Datagrams implements Transport, Runnable {
  private final Port port;
  private final double interval;

  /** Draws the time to the next packet, as a multiple of the mean interval. */
  private final DoubleSupplier gaps;

  private long start;
  private double elapsed;

  Datagrams(Flow flow, Port port, DoubleSupplier gaps) {
    this.port = port;
    this.interval = 1e9 * Byte.SIZE * flow.size() / flow.rate().doubleValue();
    this.gaps = gaps;
  }

  @Override
  public void start() {
    start = port.now();
    run();
  }

  @Override
  public void run() {
    port.send("");
    elapsed += gaps.getAsDouble();
    port.at(start + Math.min(Math.round(elapsed * interval), Long.MAX_VALUE - start), this);
  }

  @Override
  public long arrived(Object segment) {
    return 1;
  }
}
