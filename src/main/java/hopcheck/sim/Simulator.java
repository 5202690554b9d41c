package hopcheck.sim;

import hopcheck.engine.EventQueue;
import hopcheck.engine.Links;
import hopcheck.engine.World;
import hopcheck.harness.DataPlaneListener;
import hopcheck.harness.Findings;
import hopcheck.harness.Frame;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Service;
import hopcheck.harness.Setting;
import hopcheck.harness.Transition;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.Packet;
import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.sim.traffic.Stage;
import hopcheck.sim.traffic.Traffic;
import hopcheck.text.BadValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Plays a scenario in simulated time: links delay and lose frames, and adversaries follow rules.
 */
final class Simulator<P extends Packet> implements World.Driver<P> {
  private final Scenario scenario;
  private final EventQueue events = new EventQueue();
  private final RandomGenerator random;
  private final World<P> world;
  private final RunStatistics statistics;
  private final Links links;
  private final Traffic traffic;
  private final Optional<MonitorDriver<?>> watcher;
  private final Map<NodeId, Inbox> inboxes = new HashMap<>();
  private final Map<NodeId, Script<P>> scripts = new TreeMap<>();

  private Simulator(Scenario scenario, RoutingDeployment<P> deployment) {
    this.scenario = scenario;
    // Split, so that losses do not mirror what a protocol draws from the same seed.
    this.random = new SplittableRandom(scenario.seed()).split();
    deployment.shareVerifications();
    this.world = new World<>(scenario, deployment, this);
    this.statistics = new RunStatistics(scenario, world);
    this.links = new Links(world, events, random);
    this.watcher =
        scenario
            .protocol()
            .dataMonitor()
            .filter(part -> scenario.settings().get(Setting.MONITORING))
            .map(
                part ->
                    new MonitorDriver<>(
                        scenario, MonitorDriver.audit(scenario, part), world, events, statistics));
    Stage stage =
        new Stage(
            scenario,
            world,
            events,
            id -> world.isCorrect(id) ? world.node(id) : script(id).asCorrect(),
            () -> watcher.isPresent() ? watcher.get().listener() : DataPlaneListener.NONE,
            this::isAvoided,
            statistics);
    this.traffic = new Traffic(stage, new SplittableRandom(~scenario.seed()).split());
  }

  private boolean isAvoided(NodeId node) {
    return watcher.isPresent() && watcher.get().avoids(node);
  }

  private Script<P> script(NodeId adversary) {
    return Objects.requireNonNull(scripts.get(adversary));
  }

  static Simulator<?> of(Scenario scenario) {
    if (scenario.deploy() instanceof RoutingDeployment<?> routing) {
      return new Simulator<>(scenario, routing);
    }
    throw new BadValue(
        scenario.vocabulary().name() + " runs beside a routing protocol",
        "add one, as in: protocol shortest-path");
  }

  World<P> world() {
    return world;
  }

  Traffic traffic() {
    return traffic;
  }

  EventQueue events() {
    return events;
  }

  RunResult run() {
    watcher.ifPresent(driver -> driver.start(traffic));
    scenario
        .timeline()
        .forEach(e -> events.after(e.time().toNanos(), () -> world.happen(e.event())));
    Script.Context<P> stage =
        new Script.Context<>(scenario, world, events, random, statistics, traffic, scripts);
    world
        .adversaries()
        .forEach(adversary -> scripts.put(adversary.id(), new Script<>(adversary, stage)));
    scripts.values().forEach(Script::start);
    traffic.start();
    events.runOut();
    traffic.finish();
    world.settle();
    return statistics.result(
        List.of(),
        Optional.of(traffic),
        watcher.map(MonitorDriver::finish).orElse(Findings.NONE),
        Stream.concat(
                traffic.notes().stream(),
                world.adversaries().stream()
                    .flatMap(adversary -> adversary.rules().notes().stream()))
            .toList());
  }

  @Override
  public void carry(Arc arc, Frame<P> frame) {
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
  public void routed(Arc ends, Label label, boolean best) {
    traffic.route(ends, label, best);
  }

  private void take(Arc arc, Frame<P> frame, boolean arrived) {
    boolean queued = world.isQueued(arc);
    if (!arrived) {
      if (queued) {
        world.lose(arc, frame);
      }
      return;
    }
    if (isAvoided(frame.sender())
        && world.isCorrect(arc.to())
        && !frame.sender().equals(frame.packet().query().originator(frame.kind()))) {
      // Correct nodes ignore what an avoided node relays, so treat the frame as lost.
      world.lose(arc, frame);
      return;
    }
    String verdict = Transition.OK;
    if (queued) {
      verdict = world.receive(arc, frame);
    } else {
      world.overhear(arc.to(), frame);
      if (world.log().isOn()) {
        world.log().addArrival(arc.to(), world.seen(frame));
      }
    }
    Script<P> script = scripts.get(arc.to());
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
