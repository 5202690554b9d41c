package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.NodeId;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Frame;
import hopcheck.scenario.Scenario;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** Plays a scenario against the clock: links delay and lose frames, and scripts run. */
final class Simulator implements World.Medium {
  private record Link(long delayNanos, double loss) {}

  private final Scenario scenario;
  private final Agenda agenda = new Agenda();
  private final RandomGenerator random;
  private final World world;
  private final Tally tally;
  private final Map<Arc, Link> links = new HashMap<>();
  private final Map<NodeId, Script> scripts = new TreeMap<>();

  Simulator(Scenario scenario) {
    this.scenario = scenario;
    // Split, so that losses do not mirror what a protocol draws from the same seed.
    this.random = new SplittableRandom(scenario.seed()).split();
    this.world = new World(scenario, scenario.deploy(), this);
    this.tally = new Tally(scenario, world, () -> Optional.of(Duration.ofNanos(agenda.now())));
  }

  World world() {
    return world;
  }

  Tally run() {
    scenario
        .timeline()
        .forEach(e -> agenda.after(e.time().toNanos(), () -> world.happen(e.event())));
    Script.Stage stage = new Script.Stage(scenario, world, agenda, random, tally, scripts);
    world.hostiles().forEach(hostile -> scripts.put(hostile.id(), new Script(hostile, stage)));
    scripts.values().forEach(Script::start);
    agenda.runOut();
    return tally;
  }

  @Override
  public void carry(Arc arc, Frame frame) {
    Link link = links.computeIfAbsent(arc, this::link);
    agenda.after(link.delayNanos(), () -> arrive(arc, link, frame));
  }

  @Override
  public void setTimer(NodeId node, Effect.SetTimer timer) {
    agenda.after(timer.delay().toNanos(), () -> world.wake(node, timer.timer()));
  }

  private void arrive(Arc arc, Link link, Frame frame) {
    boolean queued = world.isQueued(arc);
    if (world.isDown(arc) || (link.loss() > 0 && random.nextDouble() < link.loss())) {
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

  private Link link(Arc arc) {
    BigDecimal seconds = scenario.network().attribute(arc, Attribute.DELAY);
    return new Link(
        seconds.movePointRight(9).setScale(0, RoundingMode.HALF_EVEN).longValue(),
        scenario.network().attribute(arc, Attribute.LOSS).doubleValue());
  }
}
