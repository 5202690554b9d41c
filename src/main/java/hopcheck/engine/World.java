package hopcheck.engine;

import hopcheck.harness.Cost;
import hopcheck.harness.Execution;
import hopcheck.harness.Frame;
import hopcheck.harness.GlobalState;
import hopcheck.harness.PropertyMonitor;
import hopcheck.harness.Route;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The nodes, the adversaries and the state of the links: spec/Radio.tla without the order of
 * deliveries. A driver chooses that order, by the clock or step by step. Times are in nanoseconds.
 */
public final class World<P extends Packet> implements GlobalState, Execution {
  /** What the world needs from its driver. */
  public interface Driver<P extends Packet> {
    /** Puts a frame on its way over one link. */
    void carry(Arc arc, Frame<P> frame);

    long now();

    /** The node has a timer for this time, unless it moves the timer in between. */
    void wakeAt(NodeId node, long time);

    /** Whether the driver has a clock. Without one, a timer is due as soon as it is set. */
    default boolean keepsTime() {
      return true;
    }

    /** A source has a new route for data. The flag says if it is the discovery's best so far. */
    default void routed(Arc ends, Label label, boolean best) {}
  }

  private final Scenario scenario;
  private final Network network;
  private final RoutingDeployment<P> deployment;
  private final Driver<P> driver;
  private final PropertyMonitor<P> monitor;
  private final EventLog log;
  private final List<Consumer<Transition>> observers = new ArrayList<>();

  /** The correct nodes. Each is built on first use, as most of a large network may never act. */
  private final Map<NodeId, Node<P>> nodes = new HashMap<>();

  /** The same nodes sorted, as of the last link change. Sorting at each change would be slow. */
  private final Map<NodeId, Node<P>> nodesInOrder = new TreeMap<>();

  private final Map<NodeId, AdversaryNode<P>> adversaries = new TreeMap<>();
  private final Map<NodeId, Timers<P>> timers = new HashMap<>();

  private final LinkState links;
  private final Discoveries<P> discoveries;

  /** The links that are down. It is a snapshot if nodes keep tables, and else a live view. */
  private Set<Arc> down;

  private long lastTick;

  public World(Scenario scenario, RoutingDeployment<P> deployment, Driver<P> driver) {
    this.scenario = scenario;
    this.network = scenario.network();
    this.deployment = deployment;
    this.driver = driver;
    this.monitor = deployment.monitor(this);
    this.log = new EventLog(scenario, this::time);
    this.links = new LinkState(network, scenario.initiallyDown());
    this.down = linksDown();
    this.discoveries = new Discoveries<>(scenario, links, monitor, this::isCorrect);
    scenario
        .adversaries()
        .forEach(a -> adversaries.put(a.id(), new AdversaryNode<>(a, scenario, deployment, log)));
    adversaries().forEach(adversary -> adversary.moves().onLinksChanged(down));
  }

  @Override
  public void observe(Consumer<Transition> observer) {
    observers.add(observer);
  }

  @Override
  public void observeRules(BiConsumer<NodeId, String> observer) {
    adversaries().forEach(adversary -> adversary.rules().observe(observer));
  }

  @Override
  public RoutingDeployment<P> deployment() {
    return deployment;
  }

  @Override
  public PropertyMonitor<P> monitor() {
    return monitor;
  }

  @Override
  public boolean isCorrect(NodeId id) {
    return !adversaries.containsKey(id);
  }

  @Override
  public Value.Fields state(NodeId id) {
    return deployment.schema().describe(node(id));
  }

  @Override
  public Value.Fields toModel(Transition taken) {
    return ModelSteps.describe(taken, network);
  }

  @Override
  public Optional<Duration> time() {
    return driver.keepsTime() ? Optional.of(Duration.ofNanos(driver.now())) : Optional.empty();
  }

  @Override
  public Map<Cost, Long> costs() {
    Map<Cost, Long> totals = new EnumMap<>(Cost.class);
    nodes.forEach(
        (id, node) -> {
          totals.merge(Cost.TABLE_ENTRIES, node.tableEntries(), Long::sum);
          deployment.keys().ifPresent(keys -> Cost.add(keys.keyringOf(id.text()), totals));
        });
    return totals;
  }

  @Override
  public List<NodeId> notStrict() {
    return adversaries().stream()
        .filter(AdversaryNode::hasUsedRejectedFrame)
        .map(AdversaryNode::id)
        .toList();
  }

  @Override
  public Optional<Node<?>> correct(NodeId id) {
    return isCorrect(id) ? Optional.of(node(id)) : Optional.empty();
  }

  @Override
  public Set<Arc> down() {
    return down;
  }

  @Override
  public Collection<Arc> discoveries() {
    return discoveries.ends();
  }

  public EventLog log() {
    return log;
  }

  public Network network() {
    return network;
  }

  public Node<P> node(NodeId id) {
    Node<P> known = nodes.get(id);
    return known != null
        ? known
        : nodes.computeIfAbsent(id, fresh -> inform(deployment.node(fresh)));
  }

  /** Tells a new node which links are down, and returns it. */
  public Node<P> inform(Node<P> node) {
    if (!down.isEmpty()) {
      node.onLinksChanged(down);
    }
    return node;
  }

  public Collection<AdversaryNode<P>> adversaries() {
    return adversaries.values();
  }

  public Optional<AdversaryNode<P>> adversary(NodeId id) {
    return Optional.ofNullable(adversaries.get(id));
  }

  public Timers<P> timers(NodeId id) {
    return timers.computeIfAbsent(id, node -> new Timers<>());
  }

  /** The nodes that have a timer set, in order. */
  Stream<NodeId> waiting() {
    return timers.keySet().stream().filter(id -> timers(id).isSet()).sorted();
  }

  public boolean isDown(Arc arc) {
    return links.isDown(arc);
  }

  /** The neighbours to which a node's link is up: TLA+ operator InRange. */
  public List<NodeId> inRange(NodeId node) {
    return links.inRange(node);
  }

  private Set<Arc> linksDown() {
    return scenario.protocol().keepsTables() ? new HashSet<>(links.down()) : links.down();
  }

  /** Whether a correct node has had a table entry that matches no real route. */
  public boolean isMisled() {
    return discoveries.isMisled();
  }

  /** How many discoveries have begun. */
  public int discoveriesBegun() {
    return discoveries.begun();
  }

  /**
   * Whether a frame on this arc needs a delivery step. If not, its receiver is an adversary that
   * learns it at once.
   */
  public boolean isQueued(Arc arc) {
    AdversaryNode<P> receiver = adversaries.get(arc.to());
    return receiver == null
        || receiver.mustCheck(isCorrect(arc.from()))
        || (isCorrect(arc.from()) && receiver.declared().can(Adversary.Power.LAG));
  }

  /** Applies an event of the timeline: a discovery or a link change. */
  public void happen(Step.Event event) {
    if (event instanceof Step.Discover step) {
      discoveries.begin(step.ends(), driver.now());
      if (deployment.timing().settles()) {
        setTimers(step.target(), node(step.target()).onTargeted());
      }
      act(step, Optional.empty(), node(step.source()).discover(step.target()));
    } else if (event instanceof Step.LinkChange change) {
      links.apply(change);
      down = linksDown();
      announceLinks();
      publish(Transition.silent(event, monitor.moved()));
    }
  }

  /**
   * Tells all nodes which links are down, upon which those that keep tables work them out again.
   */
  public void announceLinks() {
    if (nodesInOrder.size() < nodes.size()) {
      nodesInOrder.putAll(nodes);
    }
    nodesInOrder.forEach((id, node) -> setTimers(id, node.onLinksChanged(down)));
    adversaries().forEach(adversary -> adversary.moves().onLinksChanged(down));
  }

  /** Delivers a frame, and returns the verdict: TLA+ actions Receive and Screen. */
  public String receive(Arc arc, Frame<P> frame) {
    Step step = new Step.Delivery(arc, frame.kind(), false);
    AdversaryNode<P> adversary = adversaries.get(arc.to());
    if (adversary == null) {
      List<Effect<P>> effects = node(arc.to()).receive(frame.sender(), frame.packet());
      // Most copies of a flood are ignored, and those need none of act's collections.
      return effects.size() == 1 && effects.get(0) instanceof Effect.Ignore
          ? publishUnanswered(step, frame, Transition.IGNORED, monitor.moved())
          : act(step, Optional.of(seen(frame)), effects);
    }
    Optional<String> failed =
        adversary.mustCheck(isCorrect(frame.sender())) ? adversary.screen(frame) : Optional.empty();
    if (failed.isEmpty()) {
      overhear(arc.to(), frame);
    }
    return publishUnanswered(step, frame, failed.orElse(Transition.OK), Map.of());
  }

  /** Reports that a frame is lost: TLA+ action Lose. */
  public void lose(Arc arc, Frame<P> frame) {
    publishUnanswered(new Step.Delivery(arc, frame.kind(), true), frame, Transition.OK, Map.of());
  }

  /** An adversary hears a frame, and so do its colluders. */
  public void overhear(NodeId listener, Frame<P> frame) {
    adversary(listener)
        .ifPresent(adversary -> coalition(adversary).forEach(m -> m.learn(frame, listener)));
  }

  /** An adversary sends a frame: TLA+ action Send. With no audience, only colluders learn it. */
  public void send(Step.Send step, Frame<P> bare, List<NodeId> audience) {
    send(step, bare, audience, Optional.empty());
  }

  /**
   * An adversary sends a frame through the tunnel, for one colluder to act on. Returns the frame
   * with its paths attached.
   */
  public Frame<P> tunnel(Step.Send step, Frame<P> bare, NodeId end) {
    return send(step, bare, List.of(), Optional.of(end));
  }

  private Frame<P> send(
      Step.Send step, Frame<P> bare, List<NodeId> audience, Optional<NodeId> tunnelEnd) {
    NodeId id = step.node();
    AdversaryNode<P> sender = adversary(id).orElseThrow();
    Frame<P> frame = sender.moves().traced(bare);
    Transmission<P> sent =
        new Transmission<>(
            frame,
            deployment.schema(),
            Optional.of(sender.injection(bare, !audience.containsAll(inRange(id)), tunnelEnd)));
    sender.sent(frame);
    coalition(sender).filter(m -> !m.equals(sender)).forEach(m -> m.learn(frame, id));
    transmit(id, frame, audience);
    publish(
        new Transition(
            step,
            Transition.OK,
            Optional.empty(),
            List.of(sent),
            audience,
            List.of(),
            Optional.empty(),
            Map.of()));
    return frame;
  }

  /**
   * When a timer that is set now expires. Its delay may count from the start of a discovery, as in
   * TLA+ operator AfterStart.
   */
  public long due(Effect.SetTimer<P> timer) {
    long from = timer.since().map(discoveries::start).orElse(driver.now());
    return Math.max(driver.now(), EventQueue.later(from, timer.delay().toNanos()));
  }

  /** Fires the node's first timer that is due now, if any: TLA+ action Wake. */
  public void wake(NodeId id) {
    Optional<Effect.SetTimer<P>> due = timers(id).take(driver.now());
    if (!timers(id).isSet()) {
      timers.remove(id);
    }
    due.ifPresent(timer -> act(new Step.Wake(id), Optional.empty(), timer.onExpiry().get()));
  }

  /** Reports a "tick" step if time has advanced, but only for a protocol that has a clock. */
  void tick() {
    if (deployment.timing().hasClock() && driver.now() > lastTick) {
      lastTick = driver.now();
      publish(Transition.silent(new Step.Tick(Duration.ofNanos(lastTick)), Map.of()));
    }
  }

  /** Reports the final "settle" step, at which a protocol with timers is judged. */
  public void settle() {
    if (deployment.timing().settles()) {
      Transition last = Transition.silent(new Step.Settle(), monitor.settled());
      observers.forEach(observer -> observer.accept(last));
    }
  }

  /** Carries out what a correct node does in one step. Returns its verdict. */
  private String act(Step step, Optional<Transmission<?>> received, List<Effect<P>> effects) {
    NodeId id = step.actor().orElseThrow();
    String verdict = Transition.OK;
    List<Transmission<?>> sent = new ArrayList<>();
    List<NodeId> audience = List.of();
    List<String> remarks = new ArrayList<>();
    Optional<Route> route = Optional.empty();
    Map<String, String> violations = new LinkedHashMap<>();
    for (Effect<P> effect : effects) {
      if (effect instanceof Effect.Transmit<P> transmission) {
        Frame<P> frame = new Frame<>(id, transmission.to(), transmission.packet());
        sent.add(seen(frame));
        audience = inRange(id);
        violations.putAll(monitor.transmitted(id, frame.packet()));
        discoveries.noteAnswer(frame);
        transmit(id, frame, audience);
      } else if (effect instanceof Effect.SetTimer<P>) {
        setTimers(id, List.of(effect));
        if (deployment.timing().hasClock()) {
          remarks.add("holds back the request from %s");
        }
      } else if (effect instanceof Effect.Routed<P> routed) {
        driver.routed(new Arc(id, routed.target()), routed.label(), true);
      } else if (effect instanceof Effect.Accept<P> accept) {

        Arc ends = accept.reply().query().ends();
        if (discoveries.ends().contains(ends)) {
          Discoveries.Accepted judged = discoveries.accept(accept, violations);
          driver.routed(ends, accept.label(), judged.best());
          route = Optional.of(judged.route());
        } else {
          remarks.add("accepts a route that it has not asked for, which is not judged");
        }
      } else if (effect instanceof Effect.Tabled<P> entry) {
        discoveries.judge(id, entry).ifPresent(why -> violations.put(Route.TABLES, why));
      } else if (effect instanceof Effect.Note<P> note) {
        remarks.add(deployment.schema().format(note));
      } else {
        verdict = effect instanceof Effect.Reject<P> reject ? reject.check() : Transition.IGNORED;
      }
    }
    violations.putAll(monitor.moved());
    return publish(
        new Transition(step, verdict, received, sent, audience, remarks, route, violations));
  }

  private void setTimers(NodeId id, List<Effect<P>> effects) {
    for (Effect<P> effect : effects) {
      if (effect instanceof Effect.SetTimer<P> timer) {
        long due = driver.keepsTime() ? due(timer) : driver.now();
        if (timers(id).set(due, timer)) {
          driver.wakeAt(id, due);
        }
      }
    }
  }

  /** Correct nodes take what is for them, and adversaries overhear everything. */
  private void transmit(NodeId from, Frame<P> frame, List<NodeId> audience) {
    for (NodeId to : audience) {
      if (frame.isFor(to) || !isCorrect(to)) {
        driver.carry(new Arc(from, to), frame);
      }
    }
  }

  private Stream<AdversaryNode<P>> coalition(AdversaryNode<P> member) {
    return adversaries().stream().filter(other -> member.coalition().contains(other.id()));
  }

  /** The frame as an observer sees it. */
  public Transmission<P> seen(Frame<P> frame) {
    return new Transmission<>(frame, deployment.schema(), Optional.empty());
  }

  private String publishUnanswered(
      Step step, Frame<P> frame, String verdict, Map<String, String> violations) {
    return publish(
        new Transition(
            step,
            verdict,
            Optional.of(seen(frame)),
            List.of(),
            List.of(),
            List.of(),
            Optional.empty(),
            violations));
  }

  private String publish(Transition taken) {
    tick();
    for (Consumer<Transition> observer : observers) {
      observer.accept(taken);
    }
    return taken.verdict();
  }
}
