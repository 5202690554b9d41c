package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Frame;
import hopcheck.protocol.GlobalState;
import hopcheck.protocol.History;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PropertyMonitor;
import hopcheck.protocol.Route;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The nodes, the adversaries and the state of the links: module Radio, without the order of
 * deliveries. A driver chooses that, by the clock or step by step.
 */
final class World implements GlobalState {
  /** The driver's side. */
  interface Medium {
    void carry(Arc arc, Frame frame);

    /** In nanoseconds, like all times here. */
    long now();

    /** The node has a timer for this time, unless it moves it in between. */
    void wakeAt(NodeId node, long time);

    /** If not, a timer is due as soon as it is set. */
    default boolean keepsTime() {
      return true;
    }

    /** A source has a new way to send data, which may be the best of its latest discovery. */
    default void routed(Arc ends, Node.Label label, boolean best) {}
  }

  /**
   * Since a discovery began: the links that have been down throughout, what its target sent, and
   * the ever better metrics that its source accepted.
   */
  private record Since(
      int discovery,
      long start,
      Set<Arc> down,
      List<Packet> sentByTarget,
      List<BigDecimal> metrics) {}

  private final Network network;
  private final Deployment deployment;
  private final Medium medium;
  private final List<Consumer<Move>> observers = new ArrayList<>();
  private final Map<NodeId, Node> nodes = new HashMap<>();
  private final Map<NodeId, AdversaryNode> hostiles = new TreeMap<>();
  private final Map<NodeId, Timers> alarms = new HashMap<>();
  private final PropertyMonitor monitor;
  private Set<Arc> down;

  /** For the latest discovery between two ends. */
  private final Map<Arc, Since> discoveries = new LinkedHashMap<>();

  private int discoveriesBegun;
  private long lastTick;

  World(Scenario scenario, Deployment deployment, Medium medium) {
    this.network = scenario.network();
    this.deployment = deployment;
    this.medium = medium;
    this.monitor = deployment.monitor(this);
    this.down = Set.copyOf(scenario.initiallyDown());
    scenario
        .adversaries()
        .forEach(a -> hostiles.put(a.id(), new AdversaryNode(a, scenario, deployment)));
    hostiles.values().forEach(hostile -> hostile.attacker().notice(down));
  }

  void observe(Consumer<Move> observer) {
    observers.add(observer);
  }

  Deployment deployment() {
    return deployment;
  }

  Network network() {
    return network;
  }

  Node node(NodeId id) {
    return nodes.computeIfAbsent(id, fresh -> newNode(deployment, fresh));
  }

  /** In its first state, and aware of the links that are down. */
  Node newNode(Deployment from, NodeId id) {
    Node node = from.node(id);
    if (!down.isEmpty()) {
      node.notice(down);
    }
    return node;
  }

  @Override
  public Optional<Node> correct(NodeId id) {
    return isCorrect(id) ? Optional.of(node(id)) : Optional.empty();
  }

  @Override
  public Set<Arc> down() {
    return down;
  }

  @Override
  public Collection<Arc> discoveries() {
    return discoveries.keySet();
  }

  PropertyMonitor monitor() {
    return monitor;
  }

  /** The nodes that have a timer set, in order. */
  Stream<NodeId> waiting() {
    return alarms.keySet().stream().filter(id -> alarms(id).isSet()).sorted();
  }

  /** The correct nodes that have done anything. */
  Collection<Node> activeNodes() {
    return nodes.values();
  }

  Collection<AdversaryNode> hostiles() {
    return hostiles.values();
  }

  Optional<AdversaryNode> hostile(NodeId id) {
    return Optional.ofNullable(hostiles.get(id));
  }

  boolean isCorrect(NodeId id) {
    return !hostiles.containsKey(id);
  }

  boolean isDown(Arc arc) {
    return down.contains(arc);
  }

  /** Operator InRange. */
  List<NodeId> inRange(NodeId node) {
    return down.isEmpty()
        ? network.neighbours(node)
        : network.neighbours(node).stream().filter(to -> !isDown(new Arc(node, to))).toList();
  }

  /** Whether taking a frame from this arc is a step. An adversary just knows the others. */
  boolean isQueued(Arc arc) {
    AdversaryNode receiver = hostiles.get(arc.to());
    return receiver == null || isWary(receiver, arc.from());
  }

  /** Operator Wary. */
  private boolean isWary(AdversaryNode hostile, NodeId sender) {
    return isCorrect(sender)
        ? hostile.adversary().strict() && deployment.screens()
        : !hostile.colludes();
  }

  void happen(Step.Event event) {
    if (event instanceof Step.Discover discovery) {
      discoveries.put(
          new Arc(discovery.source(), discovery.target()),
          new Since(
              discoveriesBegun++,
              medium.now(),
              new HashSet<>(down),
              new ArrayList<>(),
              new ArrayList<>()));
      if (deployment.settles()) {
        setTimers(discovery.target(), node(discovery.target()).onTargeted());
      }
      act(
          discovery.source(),
          new Move.Happened(event),
          node(discovery.source()).discover(discovery.target()));
      return;
    }
    Step.LinkChange change = (Step.LinkChange) event;
    List<Arc> arcs = change.arcs(network);
    Set<Arc> changed = new HashSet<>(down);
    arcs.forEach(change.up() ? changed::remove : changed::add);
    down = Collections.unmodifiableSet(changed);
    discoveries.values().forEach(since -> since.down().retainAll(down));
    notice();
    publish(Move.judged(new Move.Happened(event), monitor.moved()));
  }

  /** Distrust has changed. Tables are worked out again, and discovered routes are sought again. */
  void applyDistrust(Map<NodeId, Long> distrust, boolean keepsTables) {
    deployment.applyDistrust(distrust);
    if (keepsTables) {
      notice();
    } else {
      List.copyOf(discoveries.keySet())
          .forEach(ends -> happen(new Step.Discover(ends.from(), ends.to())));
    }
  }

  private void notice() {
    nodes.keySet().stream().sorted().forEach(id -> setTimers(id, node(id).notice(down)));
    hostiles().forEach(hostile -> hostile.attacker().notice(down));
  }

  private void setTimers(NodeId id, List<Effect> timers) {
    timers.forEach(timer -> setTimer(id, (Effect.SetTimer) timer));
  }

  private void setTimer(NodeId id, Effect.SetTimer timer) {
    long due = medium.keepsTime() ? due(timer) : medium.now();
    if (alarms(id).set(due, timer.timer())) {
      medium.wakeAt(id, due);
    }
  }

  /** Actions Receive and Screen. Returns the verdict. */
  String receive(Arc arc, Frame frame) {
    Move.Cause cause = new Move.Received(arc, frame);
    AdversaryNode hostile = hostiles.get(arc.to());
    if (hostile == null) {
      return act(arc.to(), cause, node(arc.to()).receive(frame.sender(), frame.packet()));
    }
    Optional<String> failed =
        isWary(hostile, frame.sender()) ? hostile.screen(frame) : Optional.empty();
    if (failed.isEmpty()) {
      overhear(arc.to(), frame);
    }
    return publish(Move.plain(cause, failed.orElse(Move.OK), List.of()));
  }

  void lose(Arc arc, Frame frame) {
    publish(Move.plain(new Move.Lost(arc, frame), Move.OK, List.of()));
  }

  Timers alarms(NodeId id) {
    return alarms.computeIfAbsent(id, node -> new Timers());
  }

  /** Operator Due. */
  long due(Effect.SetTimer timer) {
    long from =
        timer
            .since()
            .map(ends -> Optional.ofNullable(discoveries.get(ends)).map(Since::start).orElse(0L))
            .orElse(medium.now());
    return Math.max(medium.now(), EventQueue.later(from, timer.delay().toNanos()));
  }

  /** Action Wake, if one of the node's timers is due. */
  void wake(NodeId id) {
    Optional<Node.Timer> due = alarms(id).take(medium.now());
    if (!alarms(id).isSet()) {
      alarms.remove(id);
    }
    due.ifPresent(timer -> act(id, new Move.Woke(id), node(id).wake(timer)));
  }

  /** Action Tick. Where time is of no account, it is no step. */
  void tick() {
    if (deployment.timed() && medium.now() > lastTick) {
      lastTick = medium.now();
      publish(Move.plain(new Move.Ticked(Duration.ofNanos(lastTick)), Move.OK, List.of()));
    }
  }

  /** Action Settle. */
  void settle() {
    if (deployment.settles()) {
      Move move = Move.judged(new Move.Settled(), monitor.settled());
      observers.forEach(observer -> observer.accept(move));
    }
  }

  void overhear(NodeId adversary, Frame frame) {
    hostile(adversary)
        .ifPresent(hostile -> coalition(hostile).forEach(m -> m.learn(frame, adversary)));
  }

  /**
   * Action Send. With no audience, the frame goes through the colluders' tunnel alone. Returns the
   * frame with its paths.
   */
  Frame send(AdversaryNode hostile, Frame bare, List<NodeId> audience) {
    NodeId id = hostile.id();
    Frame frame = hostile.attacker().traced(bare);
    boolean aimed = !audience.containsAll(inRange(id));
    Move.Cause cause = new Move.Sent(id, frame, audience, aimed, hostile.informant(bare.packet()));
    hostile.sent(frame);
    coalition(hostile).stream().filter(m -> !m.equals(hostile)).forEach(m -> m.learn(frame, id));
    transmit(id, frame, audience);
    publish(Move.plain(cause, Move.OK, List.of(frame)));
    return frame;
  }

  private List<AdversaryNode> coalition(AdversaryNode hostile) {
    return hostiles().stream().filter(other -> hostile.coalition().contains(other.id())).toList();
  }

  private String act(NodeId id, Move.Cause cause, List<Effect> effects) {
    String verdict = Move.OK;
    List<Frame> sent = new ArrayList<>();
    List<String> remarks = new ArrayList<>();
    Optional<Route> route = Optional.empty();
    Map<String, String> violations = new LinkedHashMap<>();
    for (Effect effect : effects) {
      if (effect instanceof Effect.Transmit transmission) {
        sent.add(transmission.frame());
        violations.putAll(monitor.transmitted(transmission.frame()));
        noteAnswer(id, transmission.frame());
        transmit(id, transmission.frame(), inRange(id));
      } else if (effect instanceof Effect.SetTimer timer) {
        setTimer(id, timer);
        if (deployment.timed()) {
          remarks.add("holds back the request from %s");
        }
      } else if (effect instanceof Effect.Routed routed) {
        medium.routed(new Arc(id, routed.target()), routed.label(), true);
      } else if (effect instanceof Effect.Accept accept) {
        History history = history(new Arc(id, accept.target()));
        route = Optional.of(deployment.judge(accept.packet(), history));
        violations.putAll(route.get().violations());
        monitor.accepted(accept.packet(), history);
        Arc ends = new Arc(id, accept.target());
        medium.routed(ends, accept.label(), isBest(ends, route.get().metric()));
      } else if (effect instanceof Effect.Remark remark) {
        remarks.add(remark.phrase());
      } else {
        verdict = effect instanceof Effect.Reject reject ? reject.check() : Move.IGNORED;
      }
    }
    violations.putAll(monitor.moved());
    return publish(new Move(cause, verdict, sent, remarks, route, violations));
  }

  private boolean isBest(Arc ends, BigDecimal metric) {
    List<BigDecimal> metrics = Objects.requireNonNull(discoveries.get(ends)).metrics();
    boolean best =
        metrics.stream().allMatch(old -> deployment.preference().compare(metric, old) < 0);
    return best && metrics.add(metric);
  }

  private void noteAnswer(NodeId sender, Frame frame) {
    if (frame.to().isPresent()) {
      discoveries.forEach(
          (ends, since) -> {
            if (ends.to().equals(sender)) {
              since.sentByTarget().add(frame.packet());
            }
          });
    }
  }

  private History history(Arc ends) {
    Since since = Objects.requireNonNull(discoveries.get(ends));
    return new History(
        since.discovery(),
        arc -> network.has(arc) && !since.down().contains(arc),
        since.sentByTarget(),
        this::isCorrect);
  }

  /** Correct nodes take what is for them, and adversaries overhear everything. */
  private void transmit(NodeId from, Frame frame, List<NodeId> audience) {
    for (NodeId to : audience) {
      if (frame.isFor(to) || !isCorrect(to)) {
        medium.carry(new Arc(from, to), frame);
      }
    }
  }

  private String publish(Move move) {
    tick();
    observers.forEach(observer -> observer.accept(move));
    return move.verdict();
  }
}
