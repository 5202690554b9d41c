package hopcheck.engine;

import hopcheck.harness.Frame;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.TransitionSystem;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/**
 * Runs a routing protocol step by step, in any order that the radio allows. It corresponds to
 * variable air and operator Do in the TLA+. It has a clock only if the protocol needs one.
 */
final class RadioSystem<P extends Packet> implements TransitionSystem, World.Driver<P> {
  private final Scenario scenario;
  private final World<P> world;
  private final Printer printer;
  private final Set<Arc> lossy;
  private final boolean timed;

  /** The events of the timeline that have yet to happen. */
  private final Deque<Step.Event> events;

  private final Map<Arc, Deque<Frame<P>>> air = new HashMap<>();
  private final Schedule schedule = new Schedule();

  /**
   * The arcs whose next frame an adversary receives right after this step, with no scripted step.
   */
  private final Deque<Arc> impliedReads = new ArrayDeque<>();

  // With no clock, these listeners decide when a frame arrives and when a timer expires.
  private Consumer<Arc> onQueued = arc -> {};
  private Consumer<NodeId> onTimer = node -> {};

  RadioSystem(Scenario scenario, RoutingDeployment<P> deployment) {
    this.scenario = scenario;
    this.world = new World<>(scenario, deployment, this);
    this.printer = new Printer(scenario);
    this.lossy = scenario.lossy(deployment.timing().settles());
    this.events = new ArrayDeque<>(scenario.events());
    this.timed = deployment.timing().hasClock();
    if (timed) {
      scenario.timeline().forEach(e -> schedule.plan(e.time().toNanos(), e.event()));
    }
  }

  @Override
  public World<P> execution() {
    return world;
  }

  /**
   * Lets a script written for the default independence run with a strict adversary. Such a script
   * has no step in which an adversary receives from a correct node, so the strict adversary
   * receives and checks each of those frames as soon as it is sent.
   */
  @Override
  public void prepareFor(List<Step> script) {
    Predicate<Arc> toAdversary = arc -> world.isCorrect(arc.from()) && !world.isCorrect(arc.to());
    if (script.stream()
        .noneMatch(step -> step instanceof Step.Delivery read && toAdversary.test(read.arc()))) {
      onQueued = arc -> Optional.of(arc).filter(toAdversary).ifPresent(impliedReads::add);
    }
  }

  @Override
  public List<Step> playAtRandom(RandomGenerator random) {
    RandomPlay<P> play = new RandomPlay<>(scenario, this, random);
    onQueued = play::planDelivery;
    onTimer = play::planWake;
    return play.play();
  }

  @Override
  public Step fromModel(Value step) {
    String action = step.get("action").toString();
    return switch (action) {
      case "receive", "lose" ->
          delivery(
              new Arc(step.get("from").node(), step.get("node").node()), action.equals("lose"));
      case "wake" -> new Step.Wake(step.get("node").node());
      case "tick" -> new Step.Tick(Duration.ofNanos(step.get("time").number()));
      case "send" ->
          sending(step.get("node").node(), step.get("frame"), step.get("audience").nodes());
      case "settle" -> new Step.Settle();
      default ->
          scenario.events().stream()
              .filter(event -> ModelSteps.event(event, scenario.network()).equals(step))
              .min(Comparator.comparing(event -> !isNext(event)))
              .orElseThrow(() -> new BadValue("the scenario has no such event"));
    };
  }

  private Step sending(NodeId node, Value frame, List<NodeId> audience) {
    PacketKind kind = scenario.vocabulary().packet(frame.get("packet").get("kind").toString());
    List<NodeId> aim = audience.containsAll(world.inRange(node)) ? List.of() : audience;
    return new Step.Send(
        node,
        kind,
        Optional.of(frame.get("sender").node()).filter(sender -> !sender.equals(node)),
        kind.broadcast() ? aim : frame.get("to").nodes(),
        world.deployment().schema().toEdits(frame.record("packet")));
  }

  @Override
  public List<Value.Fields> exampleSteps() {
    return ModelSteps.examples(scenario, world.deployment());
  }

  @Override
  public boolean keepsTime() {
    return timed;
  }

  boolean isLossy(Arc arc) {
    return lossy.contains(arc) || world.isDown(arc);
  }

  @Override
  public void carry(Arc arc, Frame<P> frame) {
    if (world.isQueued(arc)) {
      air.computeIfAbsent(arc, a -> new ArrayDeque<>()).add(frame);
      if (timed) {
        schedule.plan(
            EventQueue.later(now(), world.network().latencyNanos(arc)),
            new Step.Delivery(arc, frame.kind(), false));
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

  /** When the next step is due: the least of Deadlines in spec/Timed.tla. */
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

  @Override
  public void finish() {
    playBefore(Long.MAX_VALUE);
    while (!timed && world.deployment().timing().settles() && playRound()) {
      // Each round may leave new frames and timers for the next.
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
    return new Step.Delivery(arc, next(arc).kind(), lost);
  }

  private boolean isNext(Step.Event event) {
    return event.equals(events.peek());
  }

  /** Whether anything is on its way over an arc. */
  private boolean isBusy(Arc arc) {
    return !air.getOrDefault(arc, new ArrayDeque<>(0)).isEmpty();
  }

  @Override
  public boolean mayTake(Step step) {
    return !(step instanceof Step.Delivery delivery) || isBusy(delivery.arc());
  }

  @Override
  public void take(Step step) {
    if (step instanceof Step.Delivery delivery) {
      deliver(delivery);
    } else if (step instanceof Step.Send send) {
      send(send);
    } else if (step instanceof Step.Tick tick) {
      tick(tick.time().toNanos());
    } else if (step instanceof Step.Wake wake) {
      if (!world.timers(wake.node()).isSet()) {
        throw new BadValue(name(wake.node()) + " has set no timer");
      }
      strikeOff(wake);
      world.wake(wake.node());
    } else if (step instanceof Step.Event event && isNext(event)) {
      strikeOff(step);
      world.happen(events.remove());
    } else {
      throw new BadValue(
          "this is not the scenario's next event",
          events.isEmpty()
              ? "add it outside the steps too"
              : "the next is: " + printer.step(events.element()));
    }
    while (!impliedReads.isEmpty()) {
      deliver(delivery(impliedReads.remove(), false));
    }
  }

  private void tick(long time) {
    if (!timed) {
      throw new BadValue(
          world.deployment().timing().settles()
              ? "this protocol's steps have no times"
              : "this protocol sets no timers, so its steps have no times");
    } else if (time < now()) {
      throw new BadValue("the clock is past this time already");
    }
    playBefore(time);
    schedule.advanceTo(time);
    world.tick();
  }

  /** Takes all the steps that are due before this time, in the order planned. */
  private void playBefore(long time) {
    for (long next = deadline().orElse(time); next < time; next = deadline().orElse(time)) {
      schedule.advanceTo(next);
      take(due().get(0));
    }
  }

  /** Takes a step off the schedule, or refuses it if it is not due yet. */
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
    Frame<P> frame = next(arc);
    if (!frame.kind().equals(delivery.kind())) {
      throw new BadValue(
          "a " + frame.kind().noun() + " comes first, as frames arrive in the order sent",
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

  private Frame<P> next(Arc arc) {
    if (!isBusy(arc)) {
      throw new BadValue(
          "nothing is on its way from %s to %s".formatted(name(arc.from()), name(arc.to())),
          world.isQueued(arc) ? "" : "an adversary needs no step to hear this node");
    }
    return Objects.requireNonNull(air.get(arc)).element();
  }

  private void send(Step.Send send) {
    AdversaryNode<P> adversary =
        world.adversary(send.node()).orElseThrow(() -> new BadValue("not an adversary"));
    P packet = adversary.moves().edit(adversary.forge(send.kind(), Optional.empty()), send.edits());
    List<NodeId> inRange = world.inRange(send.node());
    boolean aimed = send.kind().broadcast() && !send.to().isEmpty();
    if (aimed && !inRange.containsAll(send.to())) {
      throw new BadValue(name(send.node()) + " can aim only at nodes in its range");
    }
    Optional<Frame<P>> repeated = send.as().flatMap(as -> repeated(adversary, send, packet));
    if (send.as().isPresent()
        && repeated.isEmpty()
        && !adversary.declared().canSendAs(send.as().get())) {
      throw new BadValue(name(send.node()) + " has heard no such frame to repeat");
    }
    world.send(
        send,
        repeated.orElseGet(() -> adversary.frame(packet, send.as().orElse(send.node()), send.to())),
        aimed ? inRange.stream().filter(send.to()::contains).toList() : inRange);
  }

  /** The frame that the adversary has heard and that the step describes, if there is one. */
  private Optional<Frame<P>> repeated(AdversaryNode<P> adversary, Step.Send send, P packet) {

    return adversary
        .heardOf(send.kind())
        .filter(frame -> send.as().equals(Optional.of(frame.sender())))
        .filter(frame -> send.to().stream().allMatch(frame::isFor))
        .filter(
            frame ->
                frame.packet().equals(packet)
                    || world.deployment().schema().toEdits(frame).equals(send.edits()))
        .findFirst();
  }

  private String name(NodeId node) {
    return world.network().format(node);
  }
}
