package hopcheck.sim.traffic;

import hopcheck.engine.Actions;
import hopcheck.engine.EventQueue;
import hopcheck.engine.RuleBook;
import hopcheck.engine.World;
import hopcheck.harness.DataPlaneListener;
import hopcheck.harness.Pretence;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteTable;
import hopcheck.scenario.Figure.Drop;
import hopcheck.scenario.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries packets hop by hop, using each node's own routing state. */
final class Forwarding {

  private final World<?> world;
  private final EventQueue events;
  private final Supplier<DataPlaneListener> listener;
  private final Predicate<NodeId> avoided;
  private final RandomGenerator random;
  private final DataLog log;
  private final ForwardingNodes nodes;
  private final RouteErrors errors;
  private final int hopLimit;
  private final boolean followsTables;
  private final boolean routesAtSource;
  private final boolean repairs;
  private final boolean monitored;
  private final Map<Arc, LinkQueue> queues = new HashMap<>();

  /** The packets that an adversary is holding back, or that are in its tunnel. */
  private final Set<DataPacket> held = new HashSet<>();

  Forwarding(Stage stage, RandomGenerator random, ForwardingNodes nodes, RouteErrors errors) {
    this.listener = stage.listener();
    this.avoided = stage.avoided();
    this.world = stage.world();
    this.events = stage.events();
    this.random = random;
    this.nodes = nodes;
    this.errors = errors;
    log = new DataLog(world.log());
    hopLimit = nodes.hopLimit();
    followsTables = stage.scenario().protocol().keepsTables();
    routesAtSource = world.deployment().routesAtSource();
    repairs = stage.scenario().repairs();
    monitored = stage.scenario().protocol().dataMonitor().isPresent();
  }

  void relink(List<Arc> arcs) {
    for (Arc arc : arcs) {
      Optional.ofNullable(queues.get(arc)).ifPresent(queue -> queue.setDown(world.isDown(arc)));
    }
  }

  /**
   * The packets in flight, listed from where they are held and not derived from counters, so that a
   * test can check the counters against them.
   */
  Stream<DataPacket> inFlight() {
    return Stream.concat(held.stream(), queues.values().stream().flatMap(LinkQueue::packets));
  }

  Map<Arc, Long> packetsByLink() {
    Map<Arc, Long> counts = new HashMap<>();
    queues.forEach((link, queue) -> counts.put(link, queue.carried));
    counts.values().removeIf(count -> count == 0);
    return counts;
  }

  /** Sends a packet from its source if the source has a route. Returns whether it was sent. */
  boolean depart(DataPacket packet) {
    EndPair pair = packet.lane.pair();
    RouteTable table = pair.source.table();
    if (pair.route == null && table != null) {
      table.routeTo(pair.target.id()).ifPresent(pair::take);
    }
    if (pair.route == null) {
      return false;
    }
    packet.route = pair.route;
    packet.passed = followsTables ? new BitSet() : null;
    packet.path = routesAtSource ? drawPath(pair.source, pair.route.label).iterator() : null;
    NodeId next = nextHop(pair.source, packet);
    if (next != null) {
      forward(pair.source, packet, next);
    } else if (!followsTables) {
      pair.route = null;
    }
    return next != null;
  }

  private List<NodeId> drawPath(ForwardingNode source, Label label) {
    List<NodeId> path = new ArrayList<>();
    Optional<NodeId> next = source.router().apply(label);
    while (next.isPresent() && path.size() <= hopLimit) {
      path.add(next.get());
      next = nodes.get(next.get()).router().apply(label);
    }
    return path;
  }

  private void forward(ForwardingNode at, DataPacket packet) {
    forward(at, packet, nextHop(at, packet));
  }

  private void forward(ForwardingNode at, DataPacket packet, @Nullable NodeId next) {
    countReceived(packet, at);
    watchForCycle(at, packet);
    if (next == null || packet.hops++ == hopLimit) {
      drop(at, packet, next == null ? Drop.NO_ROUTE : Drop.HOP_LIMIT);
      errors.report(at, packet, next);
      return;
    }
    if (nodes.tunnels(at, next)) {
      packet.previous = null;
      log.sent(at.id(), next, packet);
      hold(packet, 0, () -> arrive(at, nodes.get(next), packet));
      return;
    }
    LinkQueue queue = at.queues().get(next);
    if ((queue == null && !world.network().has(new Arc(at.id(), next)))
        || (monitored && avoided.test(next) && !at.hostile() && !packet.isFor(next))) {
      drop(at, packet, Drop.NO_ROUTE);
      errors.report(at, packet, next);
      return;
    }
    countSent(packet, at, next);
    packet.previous = at.id();
    log.sent(at.id(), next, packet);
    queue = queue == null ? open(at, next) : queue;
    if (queue.offer(packet)) {
      queue.carried++;
      packet.lane.statistics().hops++;
      if (at.watched()
          && !packet.overheard
          && !world.inRange(at.id()).stream().allMatch(world::isCorrect)) {
        overhear(packet);
      }
    }
  }

  /**
   * Returns the next hop, or null for none. If the protocol keeps routing tables, a packet follows
   * its flow's latest route label. A node with no next hop for that label uses the label that the
   * packet set out with.
   */
  private @Nullable NodeId nextHop(ForwardingNode at, DataPacket packet) {
    if (packet.path != null) {
      return packet.path.hasNext() ? packet.path.next() : null;
    }
    Optional<NodeId> current =
        followsTables
            ? at.router().apply(Objects.requireNonNull(packet.lane.pair().route).label)
            : Optional.empty();
    return current.isPresent()
        ? current.get()
        : at.router().apply(packet.route().label).orElse(null);
  }

  private LinkQueue open(ForwardingNode from, NodeId next) {
    Arc arc = new Arc(from.id(), next);
    ForwardingNode to = nodes.get(next);
    LinkQueue queue =
        new LinkQueue(
            world.network().attributes(arc).orElseThrow(),
            events,
            random,
            packet -> arrive(from, to, packet),
            (packet, reason) -> {
              if (packet.redirectedBy == null) {
                listener.get().lost(arc);
                countDrop(from.id(), packet, reason);
              } else {
                drop(from, packet, reason);
              }
              if (reason == Drop.LINK_DOWN) {
                errors.report(from, packet, next);
              }
            });
    queue.setDown(world.isDown(arc));
    from.queues().put(next, queue);
    queues.put(arc, queue);
    return queue;
  }

  @SuppressWarnings("ReferenceEquality") // Each node has one ForwardingNode.
  private void arrive(ForwardingNode from, ForwardingNode at, DataPacket packet) {
    FlowStatistics statistics = packet.lane.statistics();
    log.received(at.id(), from.id(), packet);
    if (repairs) {
      packet.route().precursors.put(at.id(), from.id());
    }
    if (at == packet.lane.pair().target) {
      countReceived(packet, at);
      statistics.delivered++;

      statistics.delayNanos += (double) (events.now() - packet.sentAt);
      packet.lane.receiver().accept(packet);
    } else if (!at.hostile()) {
      forward(at, packet);
    } else {
      overhear(packet);
      statistics.intercepted += packet.intercepted ? 0 : 1;
      packet.intercepted = true;
      listener.get().entrusted(from.id(), at.id(), packet.size);
      obeyRules(from, at, packet);
    }
  }

  private void obeyRules(ForwardingNode from, ForwardingNode at, DataPacket packet) {
    Arc ends = packet.lane.pair().ends();

    Optional<RuleBook.Firing> firing =
        Objects.requireNonNull(at.rules())
            .match(
                PacketKind.DATA,
                copies -> true,
                from.id(),
                events.now(),
                RouteErrors.fieldsOf(ends, 0));
    if (firing.isEmpty()) {
      forward(at, packet);
      return;
    }
    new Actions() {
      @Override
      public void after(long nanos, Runnable action) {
        hold(packet, nanos, action);
      }

      @Override
      public void send(Rule.Send send) {
        if (send.replacesPacket()) {
          NodeId chosen = send.to().get(0);
          if (!chosen.equals(nextHop(at, packet)) && packet.redirectedBy == null) {
            packet.redirectedBy = at.id();
          }
          forward(at, packet, chosen);
        } else {
          errors.forge(at, firing.get(), send, ends);
        }
      }

      @Override
      public void drop(Rule.Drop drop) {
        dropAndPretend(at, packet, drop.pretence());
      }
    }.play(
        firing.get().rule().actions(),
        random,
        firing.get().sends() ? () -> {} : () -> forward(at, packet));
  }

  private void dropAndPretend(ForwardingNode at, DataPacket packet, Pretence pretence) {
    drop(at, packet, Drop.ADVERSARY);
    if (pretence == Pretence.DUPLICATE) {
      forward(at, packet.duplicate());
    } else if (pretence != Pretence.UNRECEIVED) {
      countReceived(packet, at);
      packet.hops++;
      Optional<NodeId> accomplice =
          world.inRange(at.id()).stream()
              .filter(world.adversary(at.id()).orElseThrow().coalition()::contains)
              .findFirst();
      if (pretence == Pretence.DELIVERED && accomplice.isPresent()) {
        // The two colluders count the packet as if the accomplice were its destination.
        listener.get().sent(at.id(), accomplice.get(), packet.size, false, true);
        listener.get().received(at.id(), accomplice.get(), packet.size, false, true);
      } else if (pretence != Pretence.NONE) {
        Optional.ofNullable(nextHop(at, packet)).ifPresent(next -> countSent(packet, at, next));
      }
    }
  }

  /**
   * Drops a packet. If an adversary has redirected it, that adversary is blamed, unless another
   * drops it on purpose.
   */
  private void drop(ForwardingNode at, DataPacket packet, Drop reason) {
    NodeId redirector = reason == Drop.ADVERSARY ? null : packet.redirectedBy;
    countDrop(at.id(), packet, redirector == null ? reason : Drop.ADVERSARY);
    if (packet.hops > 0) {
      listener.get().dropped(redirector == null ? at.id() : redirector, packet.size, events.now());
    }
  }

  private void countDrop(NodeId at, DataPacket packet, Drop reason) {
    packet.lane.statistics().drop(reason);
    log.dropped(at, reason, packet);
  }

  /** Counts a forwarding loop if the packet has been at this node before, at most once a packet. */
  private static void watchForCycle(ForwardingNode at, DataPacket packet) {
    if (packet.passed == null) {
      return;
    } else if (!packet.passed.get(at.number())) {
      packet.passed.set(at.number());
      return;
    }
    packet.passed = null;
    FlowStatistics statistics = packet.lane.statistics();
    statistics.circledAt = statistics.circled++ == 0 ? at.id() : statistics.circledAt;
  }

  /** Tells the data monitor of an arrival. Call this when the node decides the packet's fate. */
  private void countReceived(DataPacket packet, ForwardingNode at) {
    if (monitored && packet.previous != null) {
      listener
          .get()
          .received(packet.previous, at.id(), packet.size, packet.hops == 1, packet.isFor(at.id()));
    }
  }

  /** Tells the data monitor of a transmission. Call this after incrementing {@code packet.hops}. */
  private void countSent(DataPacket packet, ForwardingNode at, NodeId next) {
    if (monitored) {
      listener.get().sent(at.id(), next, packet.size, packet.hops == 1, packet.isFor(next));
    }
  }

  private void hold(DataPacket packet, long nanos, Runnable then) {
    held.add(packet);
    events.data(
        EventQueue.later(events.now(), nanos),
        () -> {
          held.remove(packet);
          then.run();
        });
  }

  private static void overhear(DataPacket packet) {
    packet.lane.statistics().overheard += packet.overheard ? 0 : 1;
    packet.overheard = true;
  }
}
