package hopcheck.sim;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Packet;
import hopcheck.protocol.Trails;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.BadValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Plays steps in a given order: variable air, and operator Do. It keeps time only for a protocol
 * that depends on it.
 */
final class RadioSystem implements World.Medium {
  private final World world;
  private final Printer printer;
  private final Set<Arc> lossy;
  private final Deque<Step.Event> events;
  private final Map<Arc, Deque<Frame>> air = new HashMap<>();
  private Consumer<NodeId> onTimer = node -> {};
  private final Consumer<Arc> onQueued;
  private final boolean timed;
  private final Schedule schedule = new Schedule();

  RadioSystem(Scenario scenario, Deployment deployment, Consumer<Arc> onQueued) {
    this.world = new World(scenario, deployment, this);
    this.printer = new Printer(scenario);
    this.lossy = scenario.lossy(deployment.settles());
    this.events = new ArrayDeque<>(scenario.events());
    this.onQueued = onQueued;
    this.timed = deployment.timed();
    if (timed) {
      scenario.timeline().forEach(e -> schedule.plan(e.time().toNanos(), e.event()));
    }
  }

  World world() {
    return world;
  }

  /** With no clock, the listener decides when a timer expires. */
  void onTimer(Consumer<NodeId> listener) {
    onTimer = listener;
  }

  @Override
  public boolean keepsTime() {
    return timed;
  }

  boolean isLossy(Arc arc) {
    return lossy.contains(arc) || world.isDown(arc);
  }

  @Override
  public void carry(Arc arc, Frame frame) {
    if (world.isQueued(arc)) {
      air.computeIfAbsent(arc, a -> new ArrayDeque<>()).add(frame);
      if (timed) {
        schedule.plan(
            EventQueue.later(now(), world.network().latencyNanos(arc)),
            new Step.Delivery(arc, frame.packet().kind(), false));
      } else {
        onQueued.accept(arc);
      }
    } else {
      world.overhear(arc.to(), frame);
    }
  }

  @Override
  public long now() {
    return schedule.now();
  }

  @Override
  public void wakeAt(NodeId node, long time) {
    if (timed) {
      schedule.plan(time, new Step.Wake(node));
    } else {
      onTimer.accept(node);
    }
  }

  /** Operator Deadline. */
  OptionalLong deadline() {
    return schedule.deadline(world);
  }

  /** The steps that are due and can be taken, in the order planned. */
  List<Step> due() {
    return schedule
        .due(world)
        .filter(
            step ->
                step instanceof Step.Delivery delivery
                    ? delivery.equals(delivery(delivery.arc(), false))
                    : !(step instanceof Step.Event event) || isNext(event))
        .toList();
  }

  /** Lets all that is planned happen, and ends the run. */
  void settle() {
    playBefore(Long.MAX_VALUE);
    while (!timed && world.deployment().settles() && playRound()) {
      // Until nothing is left.
    }
    world.settle();
  }

  /** Delivers what is under way, or else lets the timers expire, or else takes the next event. */
  private boolean playRound() {
    List<Step> round =
        air.keySet().stream()
            .filter(this::isBusy)
            .sorted()
            .<Step>map(arc -> delivery(arc, world.isDown(arc)))
            .toList();
    if (round.isEmpty()) {
      round = world.waiting().<Step>map(Step.Wake::new).toList();
    }
    if (round.isEmpty()) {
      round = events.stream().limit(1).map(Step.class::cast).toList();
    }
    round.forEach(this::take);
    return !round.isEmpty();
  }

  /** The step that delivers or loses whatever is next on an arc. */
  Step.Delivery delivery(Arc arc, boolean lost) {
    return new Step.Delivery(arc, next(arc).packet().kind(), lost);
  }

  boolean isNext(Step.Event event) {
    return event.equals(events.peek());
  }

  /** Whether anything is on its way over an arc. */
  boolean isBusy(Arc arc) {
    return !air.getOrDefault(arc, new ArrayDeque<>(0)).isEmpty();
  }

  /** Takes a step, or says with a {@code BadValue} why it cannot and changes nothing. */
  void take(Step step) {
    if (step instanceof Step.Delivery delivery) {
      deliver(delivery);
    } else if (step instanceof Step.Send send) {
      send(send);
    } else if (step instanceof Step.Tick tick) {
      tick(tick.time().toNanos());
    } else if (step instanceof Step.Wake wake) {
      if (!world.alarms(wake.node()).isSet()) {
        throw new BadValue(name(wake.node()) + " has set no timer");
      }
      strikeOff(wake);
      world.wake(wake.node());
    } else if (isNext((Step.Event) step)) {
      strikeOff(step);
      world.happen(events.remove());
    } else {
      throw new BadValue(
          "this is not the scenario's next event",
          events.isEmpty()
              ? "add it outside the steps too"
              : "the next is: " + printer.step(events.element()));
    }
  }

  private void tick(long time) {
    if (!timed) {
      throw new BadValue(
          world.deployment().settles()
              ? "this protocol's steps have no times"
              : "this protocol sets no timers, so its steps have no times");
    } else if (time < now()) {
      throw new BadValue("the clock is past this time already");
    }
    playBefore(time);
    schedule.advanceTo(time);
    world.tick();
  }

  private void playBefore(long time) {
    for (long next = deadline().orElse(time); next < time; next = deadline().orElse(time)) {
      schedule.advanceTo(next);
      take(due().get(0));
    }
  }

  private void strikeOff(Step step) {
    long time = timed ? schedule.timeOf(step, world) : now();
    if (time > now()) {
      throw new BadValue(
          "this is not due yet",
          "add before this: " + printer.step(new Step.Tick(Duration.ofNanos(time))));
    }
    schedule.remove(step);
  }

  private void deliver(Step.Delivery delivery) {
    Arc arc = delivery.arc();
    Frame frame = next(arc);
    if (!frame.packet().kind().equals(delivery.kind())) {
      throw new BadValue(
          "a " + frame.packet().kind().noun() + " comes first, as frames arrive in the order sent",
          "add before this: " + printer.step(delivery(arc, false)));
    } else if (delivery.lost() && !isLossy(arc)) {
      throw new BadValue("this link loses nothing", "give it a loss");
    }
    strikeOff(delivery(arc, false));
    Objects.requireNonNull(air.get(arc)).remove();
    if (delivery.lost()) {
      world.lose(arc, frame);
    } else {
      world.receive(arc, frame);
    }
  }

  private Frame next(Arc arc) {
    if (!isBusy(arc)) {
      throw new BadValue(
          "nothing is on its way from %s to %s".formatted(name(arc.from()), name(arc.to())),
          world.isQueued(arc) ? "" : "an adversary needs no step to hear this node");
    }
    return Objects.requireNonNull(air.get(arc)).element();
  }

  private void send(Step.Send send) {
    AdversaryNode hostile =
        world.hostile(send.node()).orElseThrow(() -> new BadValue("not an adversary"));
    Packet packet =
        hostile.attacker().edit(hostile.forge(send.kind(), Optional.empty()), send.edits());
    List<NodeId> inRange = world.inRange(send.node());
    boolean aimed = send.kind().broadcast() && !send.to().isEmpty();
    if (aimed && !inRange.containsAll(send.to())) {
      throw new BadValue(name(send.node()) + " can aim only at nodes in its range");
    }
    Frame frame =
        send.as().isEmpty()
            ? hostile.envelope(packet, send.node(), send.to())
            : repeated(hostile, send, packet)
                .or(
                    () ->
                        send.as()
                            .filter(as -> hostile.spoofs())
                            .map(as -> hostile.envelope(packet, as, send.to())))
                .orElseThrow(
                    () -> new BadValue(name(send.node()) + " has heard no such frame to repeat"));
    world.send(
        hostile, frame, aimed ? inRange.stream().filter(send.to()::contains).toList() : inRange);
  }

  /** The edits spell the frame's packet out, or else give one that is the same. */
  private Optional<Frame> repeated(AdversaryNode hostile, Step.Send send, Packet packet) {
    Deployment deployment = world.deployment();
    List<Edit> edits =
        send.edits().stream().filter(edit -> !edit.field().equals(Trails.OLD_EDIT)).toList();
    return hostile.heard().stream()
        .filter(frame -> send.as().equals(Optional.of(frame.sender())))
        .filter(frame -> send.to().stream().allMatch(frame::isFor))
        .filter(frame -> frame.packet().kind().equals(send.kind()))
        .filter(
            frame ->
                frame.packet().equals(packet)
                    || deployment.toEdits(deployment.describe(frame)).equals(edits))
        .findFirst();
  }

  private String name(NodeId node) {
    return world.network().path(List.of(node));
  }
}
