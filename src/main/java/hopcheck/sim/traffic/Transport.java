package hopcheck.sim.traffic;

import hopcheck.scenario.Flow;
import java.util.random.RandomGenerator;

/** A transport protocol, with both ends of one flow. */
interface Transport {
  /** A transport's access to the network and to the clock, which counts nanoseconds. */
  interface Port {
    long now();

    /** Schedules an action, unless the flow is over by then. */
    void at(long time, Runnable action);

    void send(Object segment);

    void answer(Object ack);
  }

  void start();

  /** Handles a segment at the receiver. Returns how many packets that gives to its application. */
  long arrived(Object segment);

  /** Handles an acknowledgement at the sender. */
  default void acknowledged(Object ack) {}

  static Transport of(Flow flow, Port port, RandomGenerator random) {
    return switch (flow.transport()) {
      case CONSTANT -> new Datagrams(flow, port, () -> 1);
      case RANDOM -> new Datagrams(flow, port, () -> -StrictMath.log1p(-random.nextDouble()));
      case TCP_SACK -> new TcpSack(port, flow.window());
      case TCP_PR -> new TcpPr(port, flow.window());
    };
  }
}
