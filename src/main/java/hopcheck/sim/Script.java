package hopcheck.sim;

import hopcheck.engine.Actions;
import hopcheck.engine.AdversaryNode;
import hopcheck.engine.EventQueue;
import hopcheck.engine.RuleBook;
import hopcheck.engine.Timers;
import hopcheck.engine.World;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Frame;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.Query;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.sim.traffic.Traffic;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** A scripted adversary. It behaves as a correct node, except where a rule matches. */
final class Script<P extends Packet> {
  /** What all the scripts of a run act on. */
  record Context<P extends Packet>(
      Scenario scenario,
      World<P> world,
      EventQueue events,
      RandomGenerator random,
      RunStatistics statistics,
      Traffic traffic,
      Map<NodeId, Script<P>> scripts) {}

  private final AdversaryNode<P> adversary;
  private final Context<P> stage;
  private final World<P> world;
  private final ScriptSender<P> sender;

  /** The correct protocol node that acts for the adversary wherever no rule matches. */
  private final Node<P> correct;

  /** The floods for which a rule sent a packet after the correct node had rejected its copy. */
  private final Set<Query> floodsTakenOver = new HashSet<>();

  Script(AdversaryNode<P> adversary, Context<P> stage) {
    this.adversary = adversary;
    this.stage = stage;
    this.world = stage.world();
    this.sender = new ScriptSender<>(adversary, stage);
    RoutingDeployment<P> deployment = world.deployment();
    this.correct =
        world.inform(
            adversary.colludes()
                ? deployment.nodeWithoutChecks(adversary.id())
                : deployment.node(adversary.id()));
  }

  Node<P> asCorrect() {
    return correct;
  }

  void start() {

    world.observe(
        taken -> {
          if (taken.step() instanceof Step.LinkChange) {
            behave(correct.onLinksChanged(world.down()), Optional.empty());
          }
        });
    for (Rule rule : adversary.declared().rules()) {
      if (rule.trigger() instanceof Rule.AtTime at) {

        stage
            .events()
            .after(
                at.time().toNanos(),
                () -> play(adversary.rules().fire(rule), Optional.empty(), () -> {}));
      }
    }
  }

  /**
   * Handles a frame. A verdict other than OK names a check that the frame has already failed, and
   * then no rule sees the frame.
   */
  void hear(Frame<P> frame, String verdict) {
    boolean forMe = frame.isFor(adversary.id());
    Optional<NodeId> identity = adversary.identityAddressed(frame);
    List<Effect<P>> normal = forMe ? correct.receive(frame.sender(), frame.packet()) : List.of();
    // A correct node forgets a copy that it rejects, so it would take the next copy for the first.
    boolean rejectedFlood =
        frame.kind().broadcast() && normal.stream().anyMatch(Effect.Reject.class::isInstance);
    boolean duplicate =
        normal.contains(Effect.<P>ignore())
            || (rejectedFlood && floodsTakenOver.contains(frame.packet().query()));
    boolean takenUp = identity.isPresent() || (forMe && !duplicate);
    if (!verdict.equals(Transition.OK)) {
      if (takenUp) {
        stage.statistics().reject(adversary.id(), frame.kind(), verdict);
      }
      return;
    }
    Runnable behave =
        identity.isPresent()
            ? () -> passOnAs(identity.get(), frame)
            : () -> behave(normal, Optional.of(frame));
    Predicate<Rule.Copies> isOneOf =
        copies ->
            switch (copies) {
              case TAKEN_UP -> takenUp;
              case OVERHEARD -> !forMe && identity.isEmpty();
              case EVERY -> true;
              case OWN -> false;
            };
    Optional<RuleBook.Firing> firing =
        adversary
            .rules()
            .match(
                frame.kind(),
                isOneOf,
                frame.sender(),
                stage.events().now(),
                sender.fieldsOf(frame, adversary.id()));
    if (firing.isEmpty()) {
      behave.run();
    } else if (firing.get().sends()) {
      if (rejectedFlood) {
        floodsTakenOver.add(frame.packet().query());
      }
      skipWaiting(normal);
      play(firing.get(), Optional.of(frame), () -> {});
    } else {
      play(firing.get(), Optional.of(frame), behave);
    }
  }

  /**
   * Fires the correct node's timers at once and discards their effects. A rule sends in the node's
   * place, so the node must believe that it has sent.
   */
  private void skipWaiting(List<Effect<P>> normal) {
    for (Effect<P> effect : normal) {
      if (effect instanceof Effect.SetTimer<P> timer) {
        world.timers(adversary.id()).cancel(timer.key());
        var unused = timer.onExpiry().get();
      }
    }
  }

  /**
   * Forwards a frame sent to one of the adversary's extra identities, which the correct node does
   * not know.
   */
  private void passOnAs(NodeId identity, Frame<P> frame) {
    AdversaryMoves<P> moves = adversary.moves();
    P packet = moves.edit(moves.passOn(frame, identity), List.of());
    sender.transmit(adversary.frame(packet, identity, List.of()), List.of());
  }

  private void behave(List<Effect<P>> effects, Optional<Frame<P>> received) {
    for (Effect<P> effect : effects) {
      if (effect instanceof Effect.Transmit<P> transmission) {
        sender.transmit(
            new Frame<>(adversary.id(), transmission.to(), transmission.packet()), List.of());
      } else if (effect instanceof Effect.Reject<P> reject) {
        Frame<P> frame = received.orElseThrow();
        stage.statistics().reject(adversary.id(), frame.kind(), reject.check());
        if (world.log().isOn()) {
          world
              .log()
              .addRejection(
                  adversary.id(),
                  world.seen(frame),
                  reject.check(),
                  Optional.of(world.deployment().schema().describe(correct)));
        }
      } else if (effect instanceof Effect.SetTimer<P> timer) {
        Timers<P> timers = world.timers(adversary.id());
        long due = world.due(timer);
        if (timers.set(due, timer)) {
          stage
              .events()
              .after(
                  due - stage.events().now(),
                  () ->
                      timers
                          .take(due)
                          .ifPresent(expired -> behave(expired.onExpiry().get(), received)));
        }
      }
    }
  }

  private void play(RuleBook.Firing firing, Optional<Frame<P>> atHand, Runnable afterwards) {
    new Actions() {
      @Override
      public void after(long nanos, Runnable action) {
        stage.events().after(nanos, action);
      }

      @Override
      public void send(Rule.Send send) {
        sender.send(send, firing, atHand);
      }

      @Override
      public void keep(String name) {
        sender.keep(name, atHand.orElseThrow());
      }
    }.play(firing.rule().actions(), stage.random(), afterwards);
  }
}
