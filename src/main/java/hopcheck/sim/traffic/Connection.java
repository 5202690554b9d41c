package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.scenario.Flow;
import hopcheck.scenario.Scenario;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The two ends of one 'send' statement, and the figures of its data. */
final class Connection implements Transport.Port {
  final Scenario.Data plan;
  final FlowStatistics data = new FlowStatistics();
  final FlowStatistics acks = new FlowStatistics();
  final EndPair there;
  final EndPair back;
  private final EventQueue events;
  private final SendBuffers buffers;
  private final DataPacket.Lane dataLane;
  private final DataPacket.Lane ackLane;
  private final long end;
  private @Nullable Transport transport;
  private long useful;

  Connection(
      Scenario.Data plan, EndPair there, EndPair back, EventQueue events, SendBuffers buffers) {
    this.plan = plan;
    this.there = there;
    this.back = back;
    this.events = events;
    this.buffers = buffers;
    dataLane = new DataPacket.Lane(there, data, this::arrived);
    ackLane = new DataPacket.Lane(back, acks, this::acknowledged);
    end =
        EventQueue.later(
            plan.time().toNanos(), plan.flow().map(flow -> flow.length().toNanos()).orElse(0L));
  }

  /** Plans a flow for its time, whether or not it will have a route by then. */
  void start(Flow flow, RandomGenerator random) {
    transport = Transport.of(flow, this, random);
    events.after(plan.time().toNanos(), transport::start);
    there.busyUntil = Math.max(there.busyUntil, end);
    back.busyUntil = Math.max(back.busyUntil, flow.isTcp() ? end : 0);
  }

  boolean isOver() {
    return transport == null || now() >= end;
  }

  boolean isRunningTcp() {
    return plan.flow().filter(Flow::isTcp).isPresent()
        && now() >= plan.time().toNanos()
        && !isOver();
  }

  private void arrived(DataPacket packet) {
    long fresh = Objects.requireNonNull(transport).arrived(packet.content);
    useful += now() <= end ? fresh : 0;
  }

  private void acknowledged(DataPacket packet) {
    if (now() < end) {
      Objects.requireNonNull(transport).acknowledged(packet.content);
    }
  }

  double goodput() {
    return plan.flow()
        .map(
            flow ->
                1e9 * Byte.SIZE * flow.size() * (double) useful / (double) flow.length().toNanos())
        .orElse(0.0);
  }

  @Override
  public long now() {
    return events.now();
  }

  @Override
  public void at(long time, Runnable action) {
    if (time < end) {
      events.data(time, action);
    }
  }

  @Override
  public void send(Object segment) {
    buffers.send(dataLane, plan.flow().orElseThrow().size(), segment);
  }

  @Override
  public void answer(Object ack) {
    buffers.send(ackLane, Traffic.ACK_BYTES, ack);
  }
}
