package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Route;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * One random run, with random delivery orders and adversary moves. It knows no attack. Half the
 * runs only favour an adversary's position: frames move fast towards it and away from it, which on
 * a large network is what puts it on a route at all.
 */
public final class RandomPlay {
  /** The steps taken, the properties that they violate, and the routes accepted. */
  record Played(List<Step> steps, Set<String> violated, Set<List<NodeId>> routes) {}

  /**
   * What is of note in a run.
   *
   * @param verdicts those that nodes reached, and the properties violated
   * @param passed the sorts of packet that got through, which is where a check that is missing
   *     shows
   */
  public record Features(Set<String> verdicts, Set<String> passed) {}

  private static final long HOP_NANOS = 1000;
  private static final int SLOWDOWN = 1000;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final Scenario scenario;
  private final RandomGenerator random;
  private final EventQueue events = new EventQueue();
  private final RadioSystem system;
  private final World world;
  private final List<Step> steps = new ArrayList<>();
  private final Set<String> violated = new HashSet<>();
  private final Set<List<NodeId>> routes = new HashSet<>();

  private final Map<NodeId, Integer> framesConsidered = new HashMap<>();
  private final Map<List<Object>, Integer> packetsSent = new HashMap<>();
  private final Map<NodeId, Integer> hopsToFavourite;
  private boolean rushing;
  private int edits;

  private RandomPlay(Scenario scenario, Deployment deployment, RandomGenerator random) {
    this.scenario = scenario;
    this.random = random;
    this.system = new RadioSystem(scenario, deployment, this::planDelivery);
    this.world = system.world();
    this.hopsToFavourite =
        scenario.adversaries().isEmpty() || random.nextBoolean()
            ? Map.of()
            : scenario.network().hopsFrom(pick(scenario.adversaries()).id());
    world.observe(move -> violated.addAll(move.violations().keySet()));
    world.observe(move -> move.route().map(Route::path).ifPresent(routes::add));
    system.onTimer(node -> events.after(pause(4), () -> take(new Step.Wake(node), false)));
  }

  static Played play(Scenario scenario, Deployment deployment, RandomGenerator random) {
    return MachinePlay.suits(scenario)
        ? MachinePlay.atRandom(scenario, random).played()
        : new RandomPlay(scenario, deployment, random).play();
  }

  public static Features features(
      Scenario scenario, Deployment deployment, RandomGenerator random) {
    if (MachinePlay.suits(scenario)) {
      return MachinePlay.atRandom(scenario, random).features();
    }
    RandomPlay play = new RandomPlay(scenario, deployment, random);
    Features features = new Features(new HashSet<>(), new HashSet<>());
    play.world.observe(
        move -> {
          if (move.actor().filter(play.world::isCorrect).isPresent()) {
            features.verdicts().add(move.route().isPresent() ? "accepted" : move.verdict());
            if (move.cause() instanceof Move.Received received && move.verdict().equals(Move.OK)) {
              String sort = deployment.tell(received.frame()).replaceAll("[-.\\d]+", "");
              // Requests are many, so they are sorted only by what is false in them.
              features
                  .passed()
                  .add(
                      received.frame().to().isPresent()
                          ? received.arc() + sort
                          : sort.replaceFirst("^[^(]*", ""));
            }
          }
        });
    features.verdicts().addAll(play.play().violated());
    return features;
  }

  public static Trace trace(Scenario scenario, Deployment deployment, RandomGenerator random) {
    if (MachinePlay.suits(scenario)) {
      return MachinePlay.atRandom(scenario, random).trace();
    }
    RandomPlay play = new RandomPlay(scenario, deployment, random);
    List<Trace.State> states = new ArrayList<>();
    Recorder.attach(play.world, states);
    play.play();
    return new Trace(states);
  }

  private Played play() {
    boolean timed = world.deployment().timed();
    long time = 0;
    for (Step.Event event : timed ? List.<Step.Event>of() : scenario.events()) {
      time +=
          pause(2) * (random.nextBoolean() ? 1 : 4 * (hopsToFavourite.isEmpty() ? 3 : SLOWDOWN));
      events.after(time, () -> take(event, false));
    }
    for (AdversaryNode hostile : world.hostiles()) {
      if (chance(10)) {
        events.after(pause(4), () -> move(hostile, Optional.empty()));
      }
    }
    if (timed) {
      playAgainstTheClock();
    } else {
      events.runOut();
    }
    system.settle();
    return new Played(steps, violated, routes);
  }

  /** The clock orders all but ties and the adversaries' moves, which wait on the events. */
  private void playAgainstTheClock() {
    int eagerness = pick(List.of(3, 30, 90));
    do {
      for (OptionalLong next = system.deadline(); next.isPresent(); next = system.deadline()) {
        long millis = (next.getAsLong() - system.now()) / NANOS_PER_MILLI;
        if (chance(eagerness) && events.runNext()) {
          continue;
        }
        if (next.getAsLong() == system.now()) {
          Step step = pick(system.due());
          take(step instanceof Step.Delivery delivery ? mayLose(delivery.arc()) : step, false);
        } else {
          // Whole milliseconds, so that the times still fit TLC's integers.
          long time =
              millis > 1 && chance(20)
                  ? system.now() + random.nextLong(1, millis) * NANOS_PER_MILLI
                  : next.getAsLong();
          take(new Step.Tick(Duration.ofNanos(time)), false);
        }
      }
    } while (events.runNext());
  }

  private Step mayLose(Arc arc) {
    return system.delivery(arc, system.isLossy(arc) && chance(10));
  }

  private void take(Step step, boolean hostileCause) {
    rushing = hostileCause;
    system.take(step);
    steps.add(step);
    for (AdversaryNode hostile : world.hostiles()) {
      List<Frame> heard = hostile.heard();
      int considered =
          Objects.requireNonNullElse(framesConsidered.put(hostile.id(), heard.size()), 0);
      heard.subList(considered, heard.size()).forEach(frame -> planMoves(hostile, frame));
    }
  }

  private void planDelivery(Arc arc) {
    boolean hostileCause = rushing;
    boolean slow =
        !hopsToFavourite.isEmpty()
            && !hostileCause
            && hopsToFavourite.getOrDefault(arc.to(), 0)
                >= hopsToFavourite.getOrDefault(arc.from(), 0);
    events.after(pause(2) * (slow ? SLOWDOWN : 1), () -> take(mayLose(arc), hostileCause));
  }

  /** It mostly acts on what is new and meant for it, and now and then returns to old frames. */
  private void planMoves(AdversaryNode hostile, Frame frame) {
    int moves = chance(frame.isFor(hostile.id()) ? 85 : 40) ? 1 + random.nextInt(2) : 0;
    for (int i = 0; i < moves; i++) {
      events.after(
          pause(chance(80) ? 1 : 20),
          () -> move(hostile, Optional.of(chance(85) ? frame : pick(hostile.heard()))));
    }
  }

  private void move(AdversaryNode hostile, Optional<Frame> atHand) {
    Adversary adversary = hostile.adversary();
    boolean mayEdit = edits < adversary.statedEdits();
    boolean forged = atHand.isEmpty() || (mayEdit && chance(5));
    boolean repeated =
        !forged
            && adversary.repeats()
            && !atHand.orElseThrow().sender().equals(hostile.id())
            && chance(50);
    PacketKind kind =
        forged ? pick(scenario.vocabulary().packets()) : atHand.orElseThrow().packet().kind();
    if ((forged && !mayEdit)
        || packetsSent.merge(List.of(hostile.id(), kind), 1, Integer::sum)
            > adversary.limit(kind)) {
      return;
    }
    edits += forged ? 1 : 0;
    NodeId name =
        hostile.spoofs() && chance(70) ? pick(List.copyOf(world.network().nodes())) : hostile.id();
    Frame frame =
        repeated
            ? atHand.orElseThrow()
            : compose(
                hostile,
                name,
                forged
                    ? hostile.forge(kind, atHand)
                    : hostile.attacker().passOn(atHand.orElseThrow(), name));
    List<NodeId> aim =
        adversary.can(Power.AIM)
            ? world.inRange(hostile.id()).stream().filter(node -> chance(50)).toList()
            : List.of();
    Deployment deployment = world.deployment();
    take(
        new Step.Send(
            hostile.id(),
            kind,
            Optional.of(frame.sender()).filter(sender -> !sender.equals(hostile.id())),
            frame.to().map(List::of).orElse(aim),
            deployment.toEdits(deployment.describe(frame))),
        true);
  }

  /** Restoring what another adversary has changed takes no edit, as in the models. */
  private Frame compose(AdversaryNode hostile, NodeId name, Packet draft) {
    Deployment deployment = world.deployment();
    Packet packet =
        deployment
            .restored(deployment.describe(Frame.broadcast(hostile.id(), draft)))
            .filter(original -> chance(75))
            .map(original -> hostile.attacker().edit(draft, deployment.toEdits(original)))
            .orElse(draft);
    for (int odds = 40; edits < hostile.adversary().statedEdits() && chance(odds); odds /= 2) {
      packet = hostile.attacker().edit(packet, hostile.attacker().randomEdit(packet, random));
      edits++;
    }
    List<NodeId> inRange = world.inRange(hostile.id());
    return hostile.envelope(
        packet, name, inRange.isEmpty() || chance(75) ? List.of() : List.of(pick(inRange)));
  }

  private long pause(int hops) {
    return 1 + random.nextLong(hops * HOP_NANOS);
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
