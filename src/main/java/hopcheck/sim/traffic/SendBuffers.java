package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.network.NodeId;
import hopcheck.scenario.Figure.Drop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Sends a source's packets off, or keeps them until it has a route. The limits are ns-2's for AODV.
 */
final class SendBuffers {
  private static final int MOST_PACKETS = 64;
  private static final long LONGEST_WAIT = Duration.ofSeconds(30).toNanos();

  /** The packets that have waited leave this far apart, or they would overflow the link's queue. */
  private static final long SPACING = Duration.ofMillis(10).toNanos();

  private final EventQueue events;
  private final Forwarding forwarding;
  private final DataLog log;
  private final Consumer<EndPair> onWait;

  /** For each source, the packets that wait, the oldest first. */
  private final Map<NodeId, Deque<DataPacket>> buffers = new HashMap<>();

  /** The sources that have a timer running to drop packets that have waited too long. */
  private final Set<NodeId> timed = new HashSet<>();

  /** The sources that have just released a packet, and will release the next after the spacing. */
  private final Set<NodeId> releasing = new HashSet<>();

  /** {@code onWait} is called for each packet that has to wait for a route. */
  SendBuffers(EventQueue events, Forwarding forwarding, DataLog log, Consumer<EndPair> onWait) {
    this.events = events;
    this.forwarding = forwarding;
    this.log = log;
    this.onWait = onWait;
  }

  void send(DataPacket.Lane lane, int size, Object content) {
    DataPacket packet = new DataPacket(lane, size, events.now(), content);
    lane.statistics().sent++;
    EndPair pair = lane.pair();
    if (forwarding.depart(packet)) {
      return;
    }
    NodeId source = pair.source.id();
    Deque<DataPacket> buffer = buffers.computeIfAbsent(source, node -> new ArrayDeque<>());
    if (buffer.size() == MOST_PACKETS) {
      drop(buffer.remove());
    }
    buffer.add(packet);
    pair.waiting++;
    log.waits(source, packet);
    onWait.accept(pair);
    if (timed.add(source)) {
      events.data(EventQueue.later(events.now(), LONGEST_WAIT), () -> expire(source));
    }
  }

  /** Starts to send the packets at this node that have a route by now. */
  void release(NodeId node) {
    Deque<DataPacket> buffer = buffers.get(node);
    if (buffer == null || releasing.contains(node)) {
      return;
    }
    Set<EndPair> stuck = new HashSet<>();
    for (DataPacket packet : buffer) {
      EndPair pair = packet.lane.pair();
      if (!stuck.contains(pair) && forwarding.depart(packet)) {
        buffer.remove(packet);
        pair.waiting--;
        releasing.add(node);
        events.data(
            EventQueue.later(events.now(), SPACING),
            () -> {
              releasing.remove(node);
              release(node);
            });
        return;
      }
      stuck.add(pair);
    }
  }

  /** Drops the packets that wait for a route between these ends. */
  void dropAll(EndPair pair) {
    Deque<DataPacket> buffer = buffers.getOrDefault(pair.source.id(), new ArrayDeque<>());
    List<DataPacket> lost = buffer.stream().filter(one -> one.lane.pair().equals(pair)).toList();
    buffer.removeAll(lost);
    lost.forEach(this::drop);
  }

  Stream<DataPacket> packets() {
    return buffers.values().stream().flatMap(Deque::stream);
  }

  private void expire(NodeId source) {
    Deque<DataPacket> buffer = buffers.getOrDefault(source, new ArrayDeque<>());
    while (!buffer.isEmpty() && events.now() - buffer.element().sentAt >= LONGEST_WAIT) {
      drop(buffer.remove());
    }
    if (buffer.isEmpty()) {
      buffers.remove(source);
      timed.remove(source);
    } else {
      events.data(EventQueue.later(buffer.element().sentAt, LONGEST_WAIT), () -> expire(source));
    }
  }

  private void drop(DataPacket packet) {
    packet.lane.pair().waiting--;
    packet.lane.statistics().drop(Drop.NO_ROUTE);
    log.dropped(packet.lane.pair().source.id(), Drop.NO_ROUTE, packet);
  }
}
