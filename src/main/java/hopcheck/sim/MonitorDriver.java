package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Audit;
import hopcheck.protocol.DataMonitor;
import hopcheck.protocol.Distrust;
import hopcheck.protocol.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Flow;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.scenario.Topology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs a companion beside the routing: its timers and broadcasts, and the cheaters' rules for them.
 */
final class MonitorDriver {
  private final Scenario scenario;
  private final World world;
  private final EventQueue events;
  private final RunStatistics statistics;
  private final RandomGenerator random;
  private final Links links;
  private final Audit audit;
  private final PacketKind kind;

  /** What each rule last fired for. */
  private final Map<List<Object>, Audit.Bulletin> earlier = new HashMap<>();

  private Set<Arc> down;
  private Map<NodeId, Long> heeded = Map.of();
  private BooleanSupplier hasWork = () -> false;
  private long busyUntil;

  /** How many of the events's entries are its own. */
  private int planned;

  private boolean over;

  MonitorDriver(
      Scenario scenario,
      DataMonitor companion,
      World world,
      EventQueue events,
      RunStatistics statistics) {
    this.scenario = scenario;
    this.world = world;
    this.events = events;
    this.statistics = statistics;
    random = new SplittableRandom(Long.reverse(scenario.seed())).split();
    links = new Links(world, events, random);
    kind = companion.vocabulary().packets().get(0);
    down = world.down();
    int largest = Traffic.ACK_BYTES;
    for (Scenario.Data data : scenario.data()) {
      largest = Math.max(largest, data.flow().map(Flow::size).orElse(0));
    }
    audit =
        companion.audit(
            scenario.settings().of(companion),
            scenario.network(),
            scenario.seed(),
            new Audit.Cast(
                scenario.adversaries().stream()
                    .collect(Collectors.toMap(Adversary::id, MonitorDriver::pretences)),
                largest));
  }

  private static Set<Audit.Pretence> pretences(Adversary adversary) {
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
        move -> {
          if (move.cause() instanceof Move.Happened happened
              && happened.event() instanceof Step.LinkChange change) {
            change.arcs(world.network()).stream()
                .filter(arc -> down.contains(arc) == change.up())
                .forEach(arc -> audit.link(arc, change.up(), events.now()));
            down = world.down();
          }
        });
    if (scenario.topology() instanceof Topology.Moving moving) {
      moving
          .mobility()
          .restarts()
          .forEach(r -> after(r.time().toNanos(), () -> audit.switchOff(r.node())));
    }
    for (NodeId node : scenario.network().nodes()) {
      after(1 + random.nextLong(audit.period()), () -> advertise(node));
    }
    if (Distrust.of(scenario.settings()).isPresent()) {
      after(audit.period(), this::informRouting);
    }
  }

  /** For counting, which also keeps the watch going. */
  Audit books() {
    busyUntil = Math.max(busyUntil, events.now());
    return audit;
  }

  Audit.Findings findings() {
    return audit.findings();
  }

  /** A flow may wait long for its route, but not once nothing else is left to happen. */
  private boolean isBusy() {
    boolean busy = events.size() > planned && hasWork.getAsBoolean();
    busyUntil = busy ? events.now() : busyUntil;
    return busy;
  }

  private void after(long nanos, Runnable action) {
    planned++;
    events.after(
        nanos,
        () -> {
          planned--;
          action.run();
        });
  }

  /** All stop at one moment, so that none is taken to have fallen silent. */
  private void advertise(NodeId node) {
    over |= !isBusy() && events.now() > busyUntil + audit.aftermath();
    if (!over) {
      Audit.Bulletin own = audit.advertise(node, events.now());
      handle(node, node, own, () -> broadcast(node, own, List.of()));
      after(audit.drawPeriod(random), () -> advertise(node));
    }
  }

  private void informRouting() {
    Map<NodeId, Long> levels = audit.distrust();
    if (!levels.equals(heeded)) {
      heeded = levels;
      world.applyDistrust(levels, scenario.protocol().keepsTables());
    }
    if (isBusy()) {
      after(audit.period(), this::informRouting);
    }
  }

  private void broadcast(NodeId node, Audit.Bulletin bulletin, List<NodeId> aim) {
    statistics.add(Figure.sent(kind), 1);
    statistics.add(Figure.BYTES_SENT, bulletin.bytes());
    for (NodeId hearer : world.inRange(node)) {
      Arc arc = new Arc(node, hearer);
      if (aim.isEmpty() || aim.contains(hearer)) {
        planned++;
        links.cross(
            arc,
            arrived -> {
              planned--;
              if (arrived && !over) {
                handle(
                    hearer,
                    node,
                    bulletin,
                    () ->
                        audit
                            .receive(hearer, bulletin, events.now())
                            .ifPresent(check -> statistics.reject(hearer, kind, check)));
              } else if (!arrived && !world.isDown(arc)) {
                audit.lost(arc);
              }
            });
      }
    }
  }

  /** A rule that sends replaces a cheater's own broadcast, and does not keep it from listening. */
  private void handle(NodeId node, NodeId from, Audit.Bulletin bulletin, Runnable normal) {
    boolean own = node.equals(from);
    Optional<Rule> rule =
        world.hostile(node).stream()
            .flatMap(hostile -> hostile.adversary().rules().stream())
            .filter(
                r ->
                    r.trigger() instanceof Rule.OnPacket on
                        && on.admits(kind, from, events.now())
                        && own == (on.copies() == Rule.Copies.OWN))
            .findFirst();
    if (rule.isEmpty()) {
      normal.run();
      return;
    }
    Audit.Bulletin before = earlier.put(List.of(node, rule.get()), bulletin);
    boolean replaces = own && rule.get().actions().stream().anyMatch(Rule.Send.class::isInstance);
    Actions.play(
        rule.get().actions(),
        random,
        this::after,
        drop -> {},
        send -> {
          Audit.Bulletin draft = send.verb() == Rule.Verb.REPLAY ? before : bulletin;
          if (draft != null) {
            broadcast(node, audit.edit(node, draft, send.edits()), send.to());
          }
        },
        replaces ? () -> {} : normal);
  }
}
