package hopcheck.sim.traffic;

import hopcheck.engine.EventQueue;
import hopcheck.engine.RuleBook;
import hopcheck.harness.DataFate;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.RouteTable;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The scenario's data: runs each flow at its time, gives it its routes, and measures what arrives.
 */
public final class Traffic {
  public static final int ACK_BYTES = 40;
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final int MOST_NAMED = 5;

  private final Stage stage;
  private final EventQueue events;
  private final RandomGenerator random;
  private final ForwardingNodes nodes;
  private final Rediscovery rediscovery;
  private final RouteErrors errors;
  private final Forwarding forwarding;
  private final SendBuffers buffers;
  private final Map<Arc, EndPair> pairs = new HashMap<>();
  private final List<Connection> connections = new ArrayList<>();

  public Traffic(Stage stage, SplittableRandom random) {
    this.stage = stage;
    this.events = stage.events();
    this.random = random.split();
    nodes = new ForwardingNodes(stage);
    rediscovery = new Rediscovery(stage.world(), events, this::giveUp);
    errors = new RouteErrors(stage, random, nodes, pairs, rediscovery::seek);
    forwarding = new Forwarding(stage, random, nodes, errors);
    Consumer<EndPair> onWait = stage.scenario().repairs() ? rediscovery::seek : pair -> {};
    buffers = new SendBuffers(events, forwarding, new DataLog(stage.world().log()), onWait);
    for (Scenario.Data plan : stage.scenario().data()) {
      connections.add(
          new Connection(plan, pair(plan.ends()), pair(plan.ends().reversed()), events, buffers));
    }
  }

  /**
   * Schedules the flows. Call this after scheduling the timeline, so that a flow starts after the
   * timeline's events at the same time.
   */
  public void start() {
    if (connections.isEmpty()) {
      return;
    }
    stage.world().observe(this::follow);
    long end = Connection.endOf(Connection.flows(connections));
    connections.forEach(one -> one.plan.flow().ifPresent(flow -> one.start(flow, end, random)));
    if (stage.scenario().repairs() && connections.get(0).there.source.table() != null) {
      events.after(SECOND, this::ageRoutes);
    }
  }

  private void giveUp(EndPair pair) {
    buffers.dropAll(pair);
  }

  private EndPair pair(Arc ends) {
    return pairs.computeIfAbsent(
        ends, arc -> new EndPair(nodes.get(arc.from()), nodes.get(arc.to())));
  }

  private void follow(Transition taken) {
    if (taken.step() instanceof Step.LinkChange change) {
      forwarding.relink(change.arcs(stage.world().network()));
    } else if (taken.step() instanceof Step.Discover discovery) {
      Optional.ofNullable(pairs.get(discovery.ends())).ifPresent(rediscovery::begun);
      connections.stream()
          .filter(one -> one.plan.ends().equals(discovery.ends()) && one.isRunningTcp())
          .forEach(one -> rediscovery.alongside(one.back));
    }
    // Any step of a source may have given it a route.
    taken.step().actor().ifPresent(buffers::release);
  }

  private void ageRoutes() {
    for (NodeId id : stage.world().network().nodes()) {
      if (stage.routers().apply(id) instanceof RouteTable table) {
        table.age();
      }
    }
    if (hasWork()) {
      events.after(SECOND, this::ageRoutes);
    }
  }

  /**
   * Takes note of a source's new route. Flows switch to it if it is the best of the latest
   * discovery or they have none, and each single-packet 'send' sends a packet on it.
   */
  public void route(Arc ends, Label label, boolean best) {
    EndPair pair = pairs.get(ends);
    if (pair == null) {
      return;
    } else if (best || pair.route == null) {
      pair.take(label);
    }
    for (Connection one : connections) {
      if (one.plan.flow().isEmpty() && one.plan.ends().equals(ends)) {
        EndPair probe = new EndPair(pair.source, pair.target);
        probe.take(label);
        events.after(
            Math.max(0, one.plan.time().toNanos() - events.now()),
            () -> sendOnce(new DataPacket.Lane(probe, one.data, packet -> {})));
      }
    }
  }

  /** Sends one packet on the lane's route. With no route it is dropped, and not buffered. */
  private void sendOnce(DataPacket.Lane lane) {
    lane.statistics().sent++;
    if (!forwarding.depart(new DataPacket(lane, 0, events.now(), ""))) {
      lane.statistics().drop(Figure.Drop.NO_ROUTE);
    }
  }

  /**
   * Sends a rule's forged route error. {@code ends} are the source and target of the packet that
   * triggered the rule, if any; the default is the first flow's.
   */
  public void forgeError(
      NodeId adversary, RuleBook.Firing firing, Rule.Send send, Optional<Arc> ends) {
    Arc first =
        connections.isEmpty() ? stage.scenario().pairs().get(0) : connections.get(0).plan.ends();
    errors.forge(nodes.get(adversary), firing, send, ends.orElse(first));
  }

  /** Whether a flow has yet to start or to end, or a packet to arrive. */
  public boolean hasWork() {
    return !connections.stream().allMatch(Connection::isOver) || underWay().findAny().isPresent();
  }

  /** Ends the run. A single packet that never had a route counts as dropped for having no route. */
  public void finish() {
    for (Connection one : connections) {
      if (one.data.sent == 0) {
        sendOnce(
            new DataPacket.Lane(
                new EndPair(one.there.source, one.there.target), one.data, packet -> {}));
      }
    }
  }

  private Stream<DataPacket> underWay() {
    return Stream.concat(buffers.packets(), forwarding.inFlight());
  }

  /** How many data packets are in a send buffer or on their way. */
  public long inFlight() {
    Set<FlowStatistics> data =
        connections.stream().map(one -> one.data).collect(Collectors.toSet());
    return underWay().filter(packet -> data.contains(packet.lane.statistics())).count();
  }

  /** How many packets each link has carried, with TCP's acknowledgements. */
  public Map<Arc, Long> packetsByLink() {
    return forwarding.packetsByLink();
  }

  /** The figures of all the data together. */
  public Map<Figure, BigDecimal> figures() {
    return connections.isEmpty() ? Map.of() : figures(connections);
  }

  /** The figures of each of the scenario's flows, in their order. */
  public List<Map<Figure, BigDecimal>> figuresByFlow() {
    return connections.stream().map(one -> figures(List.of(one))).toList();
  }

  private static Map<Figure, BigDecimal> figures(List<Connection> some) {
    FlowStatistics data = new FlowStatistics();
    some.forEach(one -> data.add(one.data));
    Map<Figure, BigDecimal> figures = data.figures();
    List<Connection> flows = Connection.flows(some);
    if (!flows.isEmpty()) {
      figures.put(Figure.GOODPUT, Dimension.rounded(Connection.goodput(flows)));
    }
    long ackHops = some.stream().mapToLong(one -> one.acks.hops).sum();
    figures.put(Figure.PACKET_HOPS, BigDecimal.valueOf(data.hops + ackHops));
    return figures;
  }

  /** What has become of the packets of each source and target, including TCP's acknowledgements. */
  public Map<Arc, DataFate> fates() {
    Map<Arc, FlowStatistics> sums = new LinkedHashMap<>();
    for (Connection one : connections) {
      for (Arc way : one.plan.ways()) {
        sums.computeIfAbsent(way, ends -> new FlowStatistics())
            .add(way.equals(one.plan.ends()) ? one.data : one.acks);
      }
    }
    Map<Arc, DataFate> fates = new LinkedHashMap<>();
    sums.forEach((ends, sum) -> fates.put(ends, sum.fate()));
    return fates;
  }

  /** Names the flows that have had no route, or have lost one that nothing repairs. */
  public List<String> notes() {
    Scenario scenario = stage.scenario();
    boolean couldRepair = !scenario.protocol().keepsTables() && !scenario.repairs();
    String advice = "'repair on' in the protocol's block makes a source ";
    List<String> notes = new ArrayList<>();
    flowsWhere(pair -> pair.routesTaken == 0)
        .ifPresent(
            flows ->
                notes.add(
                    "no route was ever found for "
                        + flows
                        + (couldRepair ? ". " + advice + "try again" : "")));
    if (stage.world().isMisled()) {
      flowsWhere(pair -> pair.hasBroken)
          .ifPresent(
              flows ->
                  notes.add(
                      "data of "
                          + flows
                          + " was lost, and a node had a route that never existed: see route-tables"));
      return notes;
    }
    flowsWhere(pair -> couldRepair && pair.hasBroken)
        .ifPresent(
            flows ->
                notes.add(
                    "the route of "
                        + flows
                        + " broke, and nothing told the source. "
                        + advice
                        + "find another"));
    return notes;
  }

  private Optional<String> flowsWhere(Predicate<EndPair> test) {
    Network network = stage.world().network();
    List<String> names =
        connections.stream()
            .filter(one -> one.plan.flow().isPresent())
            .flatMap(one -> one.plan.ways().stream())
            .distinct()
            .filter(ends -> test.test(pair(ends)))
            .map(ends -> network.format(ends.from()) + " -> " + network.format(ends.to()))
            .toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(Words.some(names, MOST_NAMED));
  }
}
