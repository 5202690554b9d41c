package hopcheck.sim;

import hopcheck.engine.Actions;
import hopcheck.engine.AdversaryNode;
import hopcheck.engine.EventQueue;
import hopcheck.engine.Links;
import hopcheck.engine.RuleBook;
import hopcheck.engine.World;
import hopcheck.harness.Audit;
import hopcheck.harness.DataMonitor;
import hopcheck.harness.DataPlaneListener;
import hopcheck.harness.Edit;
import hopcheck.harness.Findings;
import hopcheck.harness.Pretence;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Flow;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sim.traffic.Traffic;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs a data monitor, a protocol such as flow conservation that audits forwarding alongside the
 * routing protocol. It drives the nodes' timers and broadcasts, and applies the adversaries' rules
 * to those broadcasts.
 *
 * @param <B> what a node broadcasts
 */
final class MonitorDriver<B> {
  private final Scenario scenario;
  private final World<?> world;
  private final EventQueue events;
  private final RunStatistics statistics;
  private final RandomGenerator random;
  private final Links links;
  private final Audit<B> audit;
  private final PacketKind kind;
  private final DistrustFeedback feedback;

  /**
   * For each adversary and rule, the broadcast that the rule last fired for, which 'replay' sends.
   */
  private final Map<List<Object>, B> earlier = new HashMap<>();

  /** The broadcasts that 'keep' actions have saved, by adversary and by the name given to each. */
  private final Map<List<Object>, B> kept = new HashMap<>();

  private final Set<Arc> down;

  private BooleanSupplier hasWork = () -> false;
  private long busyUntil;

  /** The nodes that are about to send an extra advertisement, after a link change. */
  private final Set<NodeId> greeting = new HashSet<>();

  private boolean over;

  MonitorDriver(
      Scenario scenario,
      Audit<B> audit,
      World<?> world,
      EventQueue events,
      RunStatistics statistics) {
    this.scenario = scenario;
    this.audit = audit;
    this.world = world;
    this.events = events;
    this.statistics = statistics;
    random = new SplittableRandom(Long.reverse(scenario.seed())).split();
    links = new Links(world, events, random);
    kind = scenario.protocol().dataMonitor().orElseThrow().vocabulary().packets().get(0);
    down = new HashSet<>(world.down());
    feedback = new DistrustFeedback(scenario, audit, world, events, this::isBusy);
  }

  static Audit<?> audit(Scenario scenario, DataMonitor protocol) {
    int largest = Traffic.ACK_BYTES;
    for (Scenario.Data data : scenario.data()) {
      largest = Math.max(largest, data.flow().map(Flow::size).orElse(0));
    }
    return protocol
        .deploy(scenario.settings().of(protocol), scenario.network(), scenario.seed())
        .audit(
            scenario.adversaries().stream()
                .collect(Collectors.toMap(Adversary::id, MonitorDriver::pretences)),
            largest);
  }

  private static Set<Pretence> pretences(Adversary adversary) {
    return adversary.rules().stream()
        .filter(rule -> rule.isFor(PacketKind.DATA))
        .flatMap(rule -> rule.actions().stream())
        .flatMap(
            action ->
                action instanceof Rule.Drop drop ? Stream.of(drop.pretence()) : Stream.empty())
        .collect(Collectors.toSet());
  }

  void start(Traffic traffic) {
    hasWork = traffic::hasWork;
    scenario.network().arcs().keySet().stream()
        .filter(arc -> !down.contains(arc))
        .forEach(arc -> audit.link(arc, true, 0));
    world.observe(
        taken -> {
          if (taken.step() instanceof Step.LinkChange change) {
            change.arcs(world.network()).stream()
                .filter(arc -> change.up() ? down.remove(arc) : down.add(arc))
                .forEach(arc -> audit.link(arc, change.up(), events.now()).forEach(this::greet));
          }
        });
    if (scenario.topology() instanceof Topology.Moving moving) {
      moving
          .mobility()
          .restarts()
          .forEach(r -> events.after(r.time().toNanos(), () -> audit.switchOff(r.node())));
    }
    for (NodeId node : scenario.network().nodes()) {
      events.after(1 + random.nextLong(audit.period()), () -> advertise(node));
    }
    feedback.start();
  }

  boolean avoids(NodeId node) {
    return feedback.avoids(node);
  }

  /**
   * Returns the listener for data packets' events. Each call also postpones the end of advertising,
   * so call it anew for each event.
   */
  DataPlaneListener listener() {
    busyUntil = Math.max(busyUntil, events.now());
    return audit;
  }

  Findings finish() {
    audit.costs().forEach((cost, amount) -> statistics.add(Figure.of(cost), amount));
    return audit.findings();
  }

  /** Whether data is still to come. */
  private boolean isBusy() {
    boolean busy = hasWork.getAsBoolean();
    busyUntil = busy ? events.now() : busyUntil;
    return busy;
  }

  /**
   * Advertises, and schedules the node's next advertisement. Once the data has drained, all nodes
   * stop together, so that none is suspected for falling silent.
   */
  private void advertise(NodeId node) {
    over |= !isBusy() && events.now() > busyUntil + audit.drainTime();
    if (!over) {
      advertiseOnce(node);
      events.after(audit.drawPeriod(random), () -> advertise(node));
    }
  }

  /** Schedules an extra advertisement now. One covers all the links that come up at this moment. */
  private void greet(NodeId node) {
    if (!over && greeting.add(node)) {
      events.after(
          0,
          () -> {
            greeting.remove(node);
            advertiseOnce(node);
          });
    }
  }

  private void advertiseOnce(NodeId node) {
    B own = audit.advertise(node, events.now());
    handle(
        node,
        node,
        own,
        () ->
            broadcast(
                node,
                world.isCorrect(node) ? own : audit.edit(node, own, List.of(), List.of()),
                List.of()));
  }

  private void broadcast(NodeId node, B message, List<NodeId> aim) {
    statistics.sent(kind, audit.size(message));
    if (world.log().isOn()) {
      boolean heard = world.inRange(node).stream().anyMatch(v -> aim.isEmpty() || aim.contains(v));
      log(
          node,
          "send",
          "broadcasts " + kind.name() + (heard ? "" : ", which reaches nobody by radio"),
          message,
          Map.of());
    }
    for (NodeId hearer : world.inRange(node)) {
      if (aim.isEmpty() || aim.contains(hearer)) {
        carry(List.of(node, hearer), 1, message);
      }
    }
    for (List<NodeId> detour : audit.detours(node)) {
      NodeId hearer = detour.get(detour.size() - 1);
      if (!world.isDown(new Arc(hearer, node)) && (aim.isEmpty() || aim.contains(hearer))) {
        carry(detour, 1, message);
      }
    }
  }

  /**
   * Carries a broadcast over one hop, to the node at index {@code place} of the path. The path is
   * one link, or a detour back to a neighbour whose link is one-way.
   */
  private void carry(List<NodeId> path, int place, B message) {
    Arc hop = new Arc(path.get(place - 1), path.get(place));
    Arc ends = new Arc(path.get(0), path.get(path.size() - 1));
    Runnable onward =
        hop.to().equals(ends.to())
            ? () -> receive(ends, message)
            : () -> {
              statistics.sent(kind, audit.size(message));
              carry(path, place + 1, message);
            };
    links.cross(
        hop,
        arrived -> {
          boolean meddled = arrived && !over && handle(hop.to(), hop.from(), message, onward);
          // Report a loss, unless the direct link is down: its ends then expect no broadcast.
          if (hop.equals(ends) ? !arrived && !world.isDown(hop) : !arrived || meddled) {
            audit.lost(ends);
          }
        });
  }

  private void receive(Arc arc, B message) {
    Optional<String> failed = audit.receive(arc.to(), message, events.now());
    failed.ifPresent(check -> statistics.reject(arc.to(), kind, check));
    if (world.log().isOn()) {
      String name = kind.name() + " from " + world.log().name(arc.from());
      failed.ifPresentOrElse(
          check ->
              log(
                  arc.to(),
                  "reject",
                  "rejects " + name + " by " + check,
                  message,
                  Map.of("sender", arc.from().text(), "check", check)),
          () ->
              log(
                  arc.to(),
                  "receive",
                  "receives " + name,
                  message,
                  Map.of("sender", arc.from().text())));
    }
  }

  private void log(NodeId node, String event, String words, B message, Map<String, String> more) {
    Map<String, String> details = new TreeMap<>(more);
    details.put("packet", kind.name());
    world.log().add(node, event, words + " [" + audit.format(message) + "]", details);
  }

  /**
   * Applies an adversary's matching rule to a broadcast, or else runs {@code normal}. A rule that
   * sends replaces the adversary's own broadcast, but one from another node is still handled
   * normally. Returns whether a rule fired.
   */
  private boolean handle(NodeId node, NodeId from, B message, Runnable normal) {
    boolean own = node.equals(from);
    Optional<RuleBook> rules = world.adversary(node).map(AdversaryNode::rules);
    RuleBook.Firing firing =
        rules
            .flatMap(
                book ->
                    book.match(
                        kind,
                        copies -> own == (copies == Rule.Copies.OWN),
                        from,
                        events.now(),
                        fieldsOf(message)))
            .orElse(null);
    if (firing == null) {
      normal.run();
      return false;
    }
    RuleBook book = rules.orElseThrow();
    B before = earlier.put(List.of(node, firing.rule()), message);
    new Actions() {
      @Override
      public void after(long nanos, Runnable action) {
        events.after(nanos, action);
      }

      @Override
      public void keep(String name) {
        kept.put(List.of(node, name), message);
      }

      @Override
      public void send(Rule.Send send) {
        B draft =
            send.kept().isPresent()
                ? kept.get(List.of(node, send.kept().get()))
                : send.verb() == Rule.Verb.REPLAY ? before : message;
        if (draft == null) {
          book.remarkNothingToReplay(firing, send);
          return;
        }
        List<Edit> edits = book.edits(send, firing, fieldsOf(draft));
        broadcast(
            node, book.guarded(firing, () -> audit.edit(node, draft, edits, send.to())), send.to());
      }
    }.play(firing.rule().actions(), random, own && firing.sends() ? () -> {} : normal);
    return true;
  }

  private RuleBook.Fields fieldsOf(B message) {
    return (field, neighbour) -> Optional.of(audit.read(message, field, neighbour));
  }
}
