package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Audit;
import hopcheck.protocol.Node;
import hopcheck.protocol.PacketKind;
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
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries packets hop by hop, by what the nodes themselves know. */
final class Forwarding {
  private final Scenario scenario;
  private final World world;
  private final EventQueue events;
  private final Bookkeeper books;
  private final RandomGenerator random;
  private final Map<NodeId, ForwardingNode> stations = new HashMap<>();
  private final Set<NodeId> adversaries;
  private final int hopLimit;
  private final boolean followsTables;
  private final boolean routesAtSource;

  /** By an adversary, or in its tunnel. */
  private final Set<DataPacket> held = new HashSet<>();

  Forwarding(
      Scenario scenario, World world, EventQueue events, Bookkeeper books, RandomGenerator random) {
    this.books = books;
    this.scenario = scenario;
    this.world = world;
    this.events = events;
    this.random = random;
    adversaries = scenario.adversaries().stream().map(Adversary::id).collect(Collectors.toSet());
    hopLimit = 2 * world.network().nodes().size();
    followsTables = scenario.protocol().keepsTables();
    routesAtSource = world.deployment().routesAtSource();
  }

  ForwardingNode station(NodeId id) {
    return stations.computeIfAbsent(id, this::newStation);
  }

  private ForwardingNode newStation(NodeId id) {
    Optional<AdversaryNode> hostile = world.hostile(id);
    return new ForwardingNode(
        id,
        hostile.isPresent() ? hostile.get().attacker()::forward : world.node(id)::forward,
        hostile.isPresent(),
        hostile.stream()
            .flatMap(m -> m.adversary().rules().stream())
            .filter(rule -> rule.isFor(PacketKind.DATA))
            .toList(),
        world.network().neighbours(id).stream().anyMatch(adversaries::contains),
        new HashMap<>());
  }

  void relink(List<Arc> arcs) {
    for (Arc arc : arcs) {
      Optional.ofNullable(stations.get(arc.from()))
          .map(station -> station.queues().get(arc.to()))
          .ifPresent(queue -> queue.setDown(world.isDown(arc)));
    }
  }

  /** Found by looking, and not by counting. */
  Stream<DataPacket> inFlight() {
    return Stream.concat(
        held.stream(),
        stations.values().stream()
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

  private List<NodeId> drawPath(DataPacket.Lane lane, Node.Label label) {
    List<NodeId> path = new ArrayList<>();
    Optional<NodeId> next = lane.source.router().apply(label);
    while (next.isPresent() && path.size() <= hopLimit) {
      path.add(next.get());
      next = station(next.get()).router().apply(label);
    }
    return path;
  }

  private void forward(ForwardingNode at, DataPacket packet) {
    forward(at, packet, nextHop(at, packet));
  }

  private void forward(ForwardingNode at, DataPacket packet, @Nullable NodeId next) {
    books.received(packet, at);
    if (next == null || packet.hops++ == hopLimit) {
      drop(at, packet, next == null ? Drop.NO_ROUTE : Drop.HOP_LIMIT);
      return;
    }
    if (at.hostile() && tunnels(at.id(), next)) {
      packet.previous = null;
      hold(packet, 0, () -> arrive(at, station(next), packet));
      return;
    }
    LinkQueue queue = at.queues().get(next);
    if (queue == null && !world.network().has(new Arc(at.id(), next))) {
      drop(at, packet, Drop.NO_ROUTE);
      return;
    }
    books.sent(packet, at, next);
    packet.previous = at.id();
    if ((queue == null ? open(at, next) : queue).offer(packet)) {
      packet.lane.statistics.hops++;
      if (at.watched() && world.inRange(at.id()).stream().anyMatch(adversaries::contains)) {
        overhear(packet);
      }
    }
  }

  /**
   * Tables change under a packet, but a discovered route is in its label. A node that a new policy
   * leaves out still knows the old one.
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
    return world.hostile(from).orElseThrow().coalition().contains(to)
        && !world.inRange(from).contains(to);
  }

  private LinkQueue open(ForwardingNode from, NodeId next) {
    Arc arc = new Arc(from.id(), next);
    ForwardingNode to = station(next);
    LinkQueue queue =
        new LinkQueue(
            scenario.network().attributes(arc).orElseThrow(),
            events,
            random,
            packet -> arrive(from, to, packet),
            () -> books.lost(arc));
    queue.setDown(world.isDown(arc));
    from.queues().put(next, queue);
    return queue;
  }

  @SuppressWarnings("ReferenceEquality") // Each node has one station.
  private void arrive(ForwardingNode from, ForwardingNode at, DataPacket packet) {
    FlowStatistics statistics = packet.lane.statistics;
    if (at == packet.lane.target) {
      books.received(packet, at);
      statistics.delivered++;
      statistics.delayNanos += (double) (events.now() - packet.sentAt);
      packet.lane.receiver.accept(packet);
    } else if (!at.hostile()) {
      forward(at, packet);
    } else {
      overhear(packet);
      statistics.intercepted += packet.intercepted ? 0 : 1;
      packet.intercepted = true;
      books.entrusted(packet, from, at);
      play(
          at.rules().stream()
              .filter(
                  r ->
                      ((Rule.OnPacket) r.trigger())
                          .admits(PacketKind.DATA, from.id(), events.now()))
              .findFirst()
              .map(Rule::actions)
              .orElse(List.of()),
          at,
          packet);
    }
  }

  private void play(List<Rule.Action> actions, ForwardingNode at, DataPacket packet) {
    boolean misroutes = actions.stream().anyMatch(Rule.Send.class::isInstance);
    Actions.play(
        actions,
        random,
        (nanos, then) -> hold(packet, nanos, then),
        drop -> cheat(at, packet, drop.pretence()),
        send -> forward(at, packet, send.to().get(0)),
        misroutes ? () -> {} : () -> forward(at, packet));
  }

  private void cheat(ForwardingNode at, DataPacket packet, Audit.Pretence pretence) {
    drop(at, packet, Drop.ADVERSARY);
    if (pretence == Audit.Pretence.DUPLICATE) {
      forward(at, packet.duplicate());
    } else if (pretence != Audit.Pretence.UNRECEIVED) {
      books.received(packet, at);
      packet.hops++;
      Optional<NodeId> accomplice =
          world.inRange(at.id()).stream()
              .filter(world.hostile(at.id()).orElseThrow().coalition()::contains)
              .findFirst();
      if (pretence == Audit.Pretence.DELIVERED && accomplice.isPresent()) {
        books.deliveredTo(accomplice.get(), packet, at);
      } else if (pretence != Audit.Pretence.NONE) {
        Optional.ofNullable(nextHop(at, packet)).ifPresent(next -> books.sent(packet, at, next));
      }
    }
  }

  private void drop(ForwardingNode at, DataPacket packet, Drop reason) {
    packet.lane.statistics.drop(reason);
    books.dropped(packet, at);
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
