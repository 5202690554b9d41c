package hopcheck.sim.traffic;

import hopcheck.engine.Actions;
import hopcheck.engine.AdversaryNode;
import hopcheck.engine.EventQueue;
import hopcheck.engine.RuleBook;
import hopcheck.engine.World;
import hopcheck.harness.DataPlaneListener;
import hopcheck.harness.Pretence;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Figure.Drop;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries packets hop by hop, by what the nodes themselves know. */
final class Forwarding {
  private final Scenario scenario;
  private final World<?> world;
  private final EventQueue events;
  private final Supplier<DataPlaneListener> listener;
  private final RandomGenerator random;
  private final DataLog log;
  private final Map<NodeId, ForwardingNode> nodes = new HashMap<>();
  private final Set<NodeId> adversaries;

  /** For each further identity of an adversary, that adversary. */
  private final Map<NodeId, NodeId> owners = new TreeMap<>();

  private final int hopLimit;
  private final boolean followsTables;
  private final boolean routesAtSource;

  /** The packets that an adversary is holding back, or that are in its tunnel. */
  private final Set<DataPacket> held = new HashSet<>();

  Forwarding(
      Scenario scenario,
      World<?> world,
      EventQueue events,
      Supplier<DataPlaneListener> listener,
      RandomGenerator random) {
    this.listener = listener;
    this.scenario = scenario;
    this.world = world;
    this.events = events;
    this.random = random;
    log = new DataLog(world.log());
    adversaries = scenario.adversaries().stream().map(Adversary::id).collect(Collectors.toSet());
    scenario.adversaries().forEach(m -> m.identities().forEach(name -> owners.put(name, m.id())));
    hopLimit = 2 * world.network().nodes().size();
    followsTables = scenario.protocol().keepsTables();
    routesAtSource = world.deployment().routesAtSource();
  }

  ForwardingNode node(NodeId id) {
    return nodes.computeIfAbsent(id, this::newNode);
  }

  private ForwardingNode newNode(NodeId id) {
    AdversaryNode<?> adversary = world.adversary(id).orElse(null);
    Function<Label, Optional<NodeId>> tables =
        adversary != null ? adversary.moves()::forward : world.node(id)::forward;
    Function<Label, Optional<NodeId>> router =
        label -> label.nextFor(id).or(() -> tables.apply(label));
    return new ForwardingNode(
        id,
        owners.isEmpty() ? router : label -> viaIdentities(id, label, router),
        adversary == null ? null : adversary.rules(),
        world.network().neighbours(id).stream().anyMatch(adversaries::contains),
        new HashMap<>());
  }

  /**
   * Where adversaries have further identities, a route may list those, and data for one goes to its
   * owner.
   */
  private Optional<NodeId> viaIdentities(
      NodeId id, Label label, Function<Label, Optional<NodeId>> router) {
    Stream<NodeId> asIdentity =
        owners.keySet().stream()
            .filter(name -> id.equals(owners.get(name)))
            .flatMap(name -> label.nextFor(name).stream());
    return Stream.concat(router.apply(label).stream(), asIdentity)
        .map(next -> owners.getOrDefault(next, next))
        .filter(next -> !next.equals(id))
        .findFirst();
  }

  void relink(List<Arc> arcs) {
    for (Arc arc : arcs) {
      Optional.ofNullable(nodes.get(arc.from()))
          .map(node -> node.queues().get(arc.to()))
          .ifPresent(queue -> queue.setDown(world.isDown(arc)));
    }
  }

  /**
   * The packets under way. They are looked up and not counted, so that a test can check the counts
   * against them.
   */
  Stream<DataPacket> inFlight() {
    return Stream.concat(
        held.stream(),
        nodes.values().stream()
            .flatMap(s -> s.queues().values().stream())
            .flatMap(LinkQueue::packets));
  }

  void send(DataPacket.Lane lane, int size, Object content) {
    DataPacket packet =
        new DataPacket(lane, Objects.requireNonNull(lane.label), size, events.now(), content);
    lane.statistics.sent++;
    if (routesAtSource) {
      packet.path = drawPath(lane, packet.label).iterator();
    }
    forward(lane.source, packet);
  }

  private List<NodeId> drawPath(DataPacket.Lane lane, Label label) {
    List<NodeId> path = new ArrayList<>();
    Optional<NodeId> next = lane.source.router().apply(label);
    while (next.isPresent() && path.size() <= hopLimit) {
      path.add(next.get());
      next = node(next.get()).router().apply(label);
    }
    return path;
  }

  private void forward(ForwardingNode at, DataPacket packet) {
    forward(at, packet, nextHop(at, packet));
  }

  private void forward(ForwardingNode at, DataPacket packet, @Nullable NodeId next) {
    countReceived(packet, at);
    if (next == null || packet.hops++ == hopLimit) {
      drop(at, packet, next == null ? Drop.NO_ROUTE : Drop.HOP_LIMIT);
      return;
    }
    if (at.hostile() && tunnels(at.id(), next)) {
      packet.previous = null;
      log.sent(at.id(), next, packet);
      hold(packet, 0, () -> arrive(at, node(next), packet));
      return;
    }
    LinkQueue queue = at.queues().get(next);
    if (queue == null && !world.network().has(new Arc(at.id(), next))) {
      drop(at, packet, Drop.NO_ROUTE);
      return;
    }
    countSent(packet, at, next);
    packet.previous = at.id();
    log.sent(at.id(), next, packet);
    if ((queue == null ? open(at, next) : queue).offer(packet)) {
      packet.lane.statistics.hops++;
      if (at.watched() && world.inRange(at.id()).stream().anyMatch(adversaries::contains)) {
        overhear(packet);
      }
    }
  }

  /**
   * Where nodes keep tables, a packet follows its flow's latest label. A node that the latest
   * policy leaves out still knows the label that the packet left with.
   */
  private @Nullable NodeId nextHop(ForwardingNode at, DataPacket packet) {
    if (packet.path != null) {
      return packet.path.hasNext() ? packet.path.next() : null;
    }
    Optional<NodeId> current =
        followsTables
            ? at.router().apply(Objects.requireNonNull(packet.lane.label))
            : Optional.empty();
    return current.isPresent() ? current.get() : at.router().apply(packet.label).orElse(null);
  }

  private boolean tunnels(NodeId from, NodeId to) {
    return world.adversary(from).orElseThrow().coalition().contains(to)
        && !world.inRange(from).contains(to);
  }

  private LinkQueue open(ForwardingNode from, NodeId next) {
    Arc arc = new Arc(from.id(), next);
    ForwardingNode to = node(next);
    LinkQueue queue =
        new LinkQueue(
            scenario.network().attributes(arc).orElseThrow(),
            events,
            random,
            packet -> arrive(from, to, packet),
            (packet, reason) -> {
              listener.get().lost(arc);
              log.dropped(from.id(), reason, packet);
            });
    queue.setDown(world.isDown(arc));
    from.queues().put(next, queue);
    return queue;
  }

  @SuppressWarnings("ReferenceEquality") // Each node has one ForwardingNode.
  private void arrive(ForwardingNode from, ForwardingNode at, DataPacket packet) {
    FlowStatistics statistics = packet.lane.statistics;
    log.received(at.id(), from.id(), packet);
    if (at == packet.lane.target) {
      countReceived(packet, at);
      statistics.delivered++;
      statistics.delayNanos += (double) (events.now() - packet.sentAt);
      packet.lane.receiver.accept(packet);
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
    RuleBook.Fields ends =
        (field, neighbour) ->
            Optional.of(
                List.of(
                    (field.equals("source") ? packet.lane.source : packet.lane.target)
                        .id()
                        .text()));
    Optional<RuleBook.Firing> firing =
        Objects.requireNonNull(at.rules())
            .match(PacketKind.DATA, copies -> true, from.id(), events.now(), ends);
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
        forward(at, packet, send.to().get(0));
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
        // Both count the packet as one whose destination is the accomplice.
        listener.get().sent(at.id(), accomplice.get(), packet.size, false, true);
        listener.get().received(at.id(), accomplice.get(), packet.size, false, true);
      } else if (pretence != Pretence.NONE) {
        Optional.ofNullable(nextHop(at, packet)).ifPresent(next -> countSent(packet, at, next));
      }
    }
  }

  private void drop(ForwardingNode at, DataPacket packet, Drop reason) {
    packet.lane.statistics.drop(reason);
    log.dropped(at.id(), reason, packet);
    if (packet.hops > 0) {
      listener.get().dropped(at.id(), packet.size, events.now());
    }
  }

  /** A node counts a packet's arrival when it decides what to do with the packet. */
  private void countReceived(DataPacket packet, ForwardingNode at) {
    if (packet.previous != null) {
      listener
          .get()
          .received(
              packet.previous,
              at.id(),
              packet.size,
              packet.hops == 1,
              at.id().equals(packet.lane.target.id()));
    }
  }

  /** Call this after the hop has been added to the packet's count. */
  private void countSent(DataPacket packet, ForwardingNode at, NodeId next) {
    listener
        .get()
        .sent(at.id(), next, packet.size, packet.hops == 1, next.equals(packet.lane.target.id()));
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
    packet.lane.statistics.overheard += packet.overheard ? 0 : 1;
    packet.overheard = true;
  }
}
