package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.scenario.Figure.Drop;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One direction of a link, with a drop-tail queue. A packet's departure time is known when it is
 * queued, and packets arrive in order. So each hop takes one simulator event, and a link has at
 * most one event scheduled.
 */
final class LinkQueue implements Runnable {
  private static final double NANOS_PER_SECOND = 1e9;

  private final EventQueue events;
  private final RandomGenerator random;
  private final Consumer<DataPacket> farEnd;
  private final BiConsumer<DataPacket, Drop> onLoss;
  private final long latency;
  private final double loss;
  private final double nanosPerByte;

  /** How many packets the queue holds. The one that is being sent counts, as in ns-2. */
  private final long room;

  private @Nullable DataPacket first;
  private @Nullable DataPacket firstQueued;
  private @Nullable DataPacket last;
  private long queued;

  /** The fraction of a nanosecond that rounding has left over, so that no rate drifts. */
  private double carry;

  private boolean down;

  /** How many packets have set out over this link. */
  long carried;

  LinkQueue(
      Attributes link,
      EventQueue events,
      RandomGenerator random,
      Consumer<DataPacket> farEnd,
      BiConsumer<DataPacket, Drop> onLoss) {
    this.onLoss = onLoss;
    this.events = events;
    this.random = random;
    this.farEnd = farEnd;
    latency = link.latencyNanos();
    loss = link.get(Attribute.LOSS).orElseThrow().doubleValue();
    nanosPerByte =
        link.get(Attribute.CAPACITY)
            .map(rate -> Byte.SIZE * NANOS_PER_SECOND / rate.doubleValue())
            .orElse(0.0);
    room = (long) Math.max(1, link.get(Attribute.QUEUE).orElseThrow().doubleValue());
  }

  /** A link that goes down loses all that is on it. */
  void setDown(boolean nowDown) {
    down = nowDown;
    if (down) {
      packets().forEach(packet -> packet.cutOff = true);
    }
  }

  Stream<DataPacket> packets() {
    return Stream.iterate(first, Objects::nonNull, packet -> packet.behind);
  }

  /** Queues a packet, or drops it. Returns whether it is on its way. */
  boolean offer(DataPacket packet) {
    long now = events.now();
    for (; firstQueued != null && firstQueued.leaves <= now; queued--) {
      firstQueued = firstQueued.behind;
    }
    boolean blocked = packet.size > 0 && nanosPerByte == Double.POSITIVE_INFINITY;
    if (down || blocked || queued >= room) {
      onLoss.accept(packet, down ? Drop.LINK_DOWN : Drop.QUEUE);
      return false;
    }
    double busy = carry + (packet.size == 0 ? 0 : packet.size * nanosPerByte);
    carry = busy - Math.floor(busy);
    packet.leaves = EventQueue.later(last == null ? now : Math.max(now, last.leaves), (long) busy);
    packet.behind = null;
    if (last == null) {
      first = packet;
      events.data(EventQueue.later(packet.leaves, latency), this);
    } else {
      last.behind = packet;
    }
    last = packet;
    firstQueued = queued++ == 0 ? packet : firstQueued;
    return true;
  }

  /** Delivers the oldest packet on the link. */
  @Override
  public void run() {
    DataPacket packet = Objects.requireNonNull(first);
    first = packet.behind;
    if (packet.equals(firstQueued)) {
      firstQueued = first;
      queued--;
    }
    if (first == null) {
      last = null;
    } else {
      events.data(EventQueue.later(first.leaves, latency), this);
    }
    if (packet.cutOff) {
      onLoss.accept(packet, Drop.LINK_DOWN);
    } else if (loss > 0 && random.nextDouble() < loss) {
      onLoss.accept(packet, Drop.LOSS);
    } else {
      farEnd.accept(packet);
    }
  }
}
