package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.scenario.Flow;
import hopcheck.scenario.Scenario;
import java.util.List;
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

  /** The bytes delivered to the application by this flow's end, and by the last flow's end. */
  private long bytesInOwnTime;

  private long bytesInAll;
  private long endOfAll;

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

  /** Schedules the flow's start, whether or not it will have a route by then. */
  void start(Flow flow, long endOfAll, RandomGenerator random) {
    this.endOfAll = endOfAll;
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
    long fresh = Objects.requireNonNull(transport).arrived(packet.content) * packet.size;
    bytesInOwnTime += now() <= end ? fresh : 0;
    bytesInAll += now() <= endOfAll ? fresh : 0;
  }

  private void acknowledged(DataPacket packet) {
    if (now() < end) {
      Objects.requireNonNull(transport).acknowledged(packet.content);
    }
  }

  /** The flows' joint goodput in bit/s, from the earliest start to the latest end. */
  static double goodput(List<Connection> flows) {
    long start = flows.stream().mapToLong(one -> one.plan.time().toNanos()).min().orElseThrow();
    long bytes =
        flows.size() == 1
            ? flows.get(0).bytesInOwnTime
            : flows.stream().mapToLong(one -> one.bytesInAll).sum();
    return 1e9 * Byte.SIZE * (double) bytes / (double) (endOf(flows) - start);
  }

  /** The connections that carry a flow, and not just one packet on each route. */
  static List<Connection> flows(List<Connection> some) {
    return some.stream().filter(one -> one.plan.flow().isPresent()).toList();
  }

  static long endOf(List<Connection> flows) {
    return flows.stream().mapToLong(one -> one.end).max().orElse(0);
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
