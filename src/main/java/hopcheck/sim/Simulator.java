package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Node;
import hopcheck.protocol.ProtocolPair;
import hopcheck.protocol.Service;
import hopcheck.scenario.Scenario;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** Plays a scenario against the clock: links delay and lose frames, and scripts run. */
final class Simulator implements World.Medium {
  private final Scenario scenario;
  private final EventQueue events = new EventQueue();
  private final RandomGenerator random;
  private final World world;
  private final RunStatistics statistics;
  private final Links links;
  private final Traffic traffic;
  private final Optional<MonitorDriver> watch;
  private final Map<NodeId, Inbox> inboxes = new HashMap<>();
  private final Map<NodeId, Script> scripts = new TreeMap<>();

  Simulator(Scenario scenario) {
    this.scenario = scenario;
    // Split, so that losses do not mirror what a protocol draws from the same seed.
    this.random = new SplittableRandom(scenario.seed()).split();
    this.world = new World(scenario, scenario.deploy(), this);
    this.statistics =
        new RunStatistics(scenario, world, () -> Optional.of(Duration.ofNanos(events.now())));
    this.links = new Links(world, events, random);
    this.watch =
        scenario.protocol() instanceof ProtocolPair both
            ? Optional.of(new MonitorDriver(scenario, both.companion(), world, events, statistics))
            : Optional.empty();
    this.traffic =
        new Traffic(
            scenario,
            world,
            events,
            new Bookkeeper(watch.orElse(null), events),
            new SplittableRandom(~scenario.seed()).split());
  }

  World world() {
    return world;
  }

  Traffic traffic() {
    return traffic;
  }

  EventQueue events() {
    return events;
  }

  RunResult run() {
    watch.ifPresent(companion -> companion.start(traffic));
    scenario
        .timeline()
        .forEach(e -> events.after(e.time().toNanos(), () -> world.happen(e.event())));
    Script.Stage stage = new Script.Stage(scenario, world, events, random, statistics, scripts);
    world.hostiles().forEach(hostile -> scripts.put(hostile.id(), new Script(hostile, stage)));
    scripts.values().forEach(Script::start);
    events.runOut();
    world.settle();
    watch.map(MonitorDriver::findings).ifPresent(statistics::add);
    return statistics.result(List.of(), traffic.figures());
  }

  @Override
  public void carry(Arc arc, Frame frame) {
    links.cross(
        arc,
        arrived -> {
          Service service = world.deployment().service();
          if (service.time().isZero() || !world.isCorrect(arc.to())) {
            take(arc, frame, arrived);
          } else {
            inboxes
                .computeIfAbsent(arc.to(), node -> new Inbox(events, service))
                .add(
                    arc.from(), arrived && frame.to().isPresent(), () -> take(arc, frame, arrived));
          }
        });
  }

  @Override
  public void routed(Arc ends, Node.Label label, boolean best) {
    traffic.route(ends, label, best);
  }

  private void take(Arc arc, Frame frame, boolean arrived) {
    boolean queued = world.isQueued(arc);
    if (!arrived) {
      if (queued) {
        world.lose(arc, frame);
      }
      return;
    }
    String verdict = Move.OK;
    if (queued) {
      verdict = world.receive(arc, frame);
    } else {
      world.overhear(arc.to(), frame);
    }
    Script script = scripts.get(arc.to());
    if (script != null) {
      script.hear(frame, verdict);
    }
  }

  @Override
  public long now() {
    return events.now();
  }

  @Override
  public void wakeAt(NodeId node, long time) {
    events.after(time - now(), () -> world.wake(node));
  }
}
