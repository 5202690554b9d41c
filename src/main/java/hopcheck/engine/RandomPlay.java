package hopcheck.engine;

import hopcheck.harness.Frame;
import hopcheck.harness.Schema;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;

/**
 * One run with random delivery orders and adversary moves, and no built-in attack strategy. Half
 * the runs favour one adversary: frames move fast towards it, and so do those that an adversary has
 * caused. On a large network it would otherwise seldom be on a route.
 */
final class RandomPlay<P extends Packet> {
  private static final long HOP_NANOS = 1000;
  private static final int SLOWDOWN = 1000;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final Scenario scenario;
  private final RandomGenerator random;
  private final EventQueue events = new EventQueue();
  private final RadioSystem<P> system;
  private final World<P> world;
  private final List<Step> steps = new ArrayList<>();
  private final Map<NodeId, Integer> framesConsidered = new HashMap<>();
  private final Map<List<Object>, Integer> packetsSent = new HashMap<>();
  private final Map<NodeId, Integer> hopsToFavourite;

  /** Whether the current step stems from an adversary's packet. Its frames are then not slowed. */
  private boolean rushing;

  private int edits;

  RandomPlay(Scenario scenario, RadioSystem<P> system, RandomGenerator random) {
    this.scenario = scenario;
    this.random = random;
    this.system = system;
    this.world = system.execution();
    this.hopsToFavourite =
        scenario.adversaries().isEmpty() || random.nextBoolean()
            ? Map.of()
            : scenario.network().hopsFrom(pick(scenario.adversaries()).id());
  }

  List<Step> play() {
    boolean timed = world.deployment().timing().hasClock();
    long time = 0;
    for (Step.Event event : timed ? List.<Step.Event>of() : scenario.events()) {
      time +=
          pause(2) * (random.nextBoolean() ? 1 : 4 * (hopsToFavourite.isEmpty() ? 3 : SLOWDOWN));
      events.after(time, () -> take(event, false));
    }
    for (AdversaryNode<P> adversary : world.adversaries()) {
      if (chance(10)) {
        events.after(pause(4), () -> move(adversary, Optional.empty()));
      }
    }
    if (timed) {
      playAgainstTheClock();
    } else {
      events.runOut();
    }
    system.finish();
    return steps;
  }

  /**
   * Plays a protocol that has a clock. The clock orders the steps, so only ties, losses and the
   * adversaries' moves are random.
   */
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

  private void take(Step step, boolean rushed) {
    rushing = rushed;
    system.take(step);
    steps.add(step);
    for (AdversaryNode<P> adversary : world.adversaries()) {
      List<Frame<P>> heard = adversary.heard();
      int considered =
          Objects.requireNonNullElse(framesConsidered.put(adversary.id(), heard.size()), 0);
      heard.subList(considered, heard.size()).forEach(frame -> planMoves(adversary, frame));
    }
  }

  void planWake(NodeId node) {
    events.after(pause(4), () -> take(new Step.Wake(node), false));
  }

  void planDelivery(Arc arc) {
    boolean rushed = rushing;
    boolean slow =
        !hopsToFavourite.isEmpty()
            && !rushed
            && hopsToFavourite.getOrDefault(arc.to(), 0)
                >= hopsToFavourite.getOrDefault(arc.from(), 0);
    events.after(pause(2) * (slow ? SLOWDOWN : 1), () -> take(mayLose(arc), rushed));
  }

  /**
   * Plans what an adversary does about a frame. It mostly acts on what is new and meant for it, and
   * now and then returns to old frames.
   */
  private void planMoves(AdversaryNode<P> adversary, Frame<P> frame) {
    int moves = chance(frame.isFor(adversary.id()) ? 85 : 40) ? 1 + random.nextInt(2) : 0;
    for (int i = 0; i < moves; i++) {
      events.after(
          pause(chance(80) ? 1 : 20),
          () -> move(adversary, Optional.of(chance(85) ? frame : pick(adversary.heard()))));
    }
  }

  private void move(AdversaryNode<P> adversary, Optional<Frame<P>> atHand) {
    Adversary declared = adversary.declared();
    boolean mayEdit = edits < declared.statedEdits();
    boolean forged = atHand.isEmpty() || (mayEdit && chance(5));
    boolean repeated =
        !forged
            && declared.repeats()
            && !atHand.orElseThrow().sender().equals(adversary.id())
            && chance(50);
    PacketKind kind = forged ? pick(scenario.vocabulary().packets()) : atHand.orElseThrow().kind();
    if ((forged && !mayEdit)
        || packetsSent.merge(List.of(adversary.id(), kind), 1, Integer::sum)
            > declared.limit(kind)) {
      return;
    }
    edits += forged ? 1 : 0;
    NodeId name =
        adversary.spoofs() && chance(70)
            ? pick(List.copyOf(world.network().nodes()))
            : adversary.id();
    if (!declared.identities().isEmpty() && chance(50)) {
      name = pick(declared.identities());
    }
    Frame<P> frame =
        repeated
            ? atHand.orElseThrow()
            : compose(
                adversary,
                name,
                forged
                    ? adversary.forge(kind, atHand)
                    : adversary.moves().passOn(atHand.orElseThrow(), name));
    List<NodeId> aim =
        declared.can(Power.AIM)
            ? world.inRange(adversary.id()).stream().filter(node -> chance(50)).toList()
            : List.of();
    take(adversary.stepFor(frame, aim), true);
  }

  /**
   * Builds an adversary's frame, with random edits. It may first undo another adversary's changes
   * to the packet, which does not count as an edit, here or in the models.
   */
  private Frame<P> compose(AdversaryNode<P> adversary, NodeId name, P draft) {
    Schema<P> schema = world.deployment().schema();
    P packet =
        schema
            .restored(schema.describe(Frame.broadcast(adversary.id(), draft)))
            .filter(original -> chance(75))
            .map(original -> adversary.moves().edit(draft, schema.toEdits(original)))
            .orElse(draft);
    for (int odds = 40; edits < adversary.declared().statedEdits() && chance(odds); odds /= 2) {
      packet = adversary.moves().edit(packet, adversary.moves().randomEdit(packet, random));
      edits++;
    }
    List<NodeId> inRange = world.inRange(adversary.id());
    return adversary.frame(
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
