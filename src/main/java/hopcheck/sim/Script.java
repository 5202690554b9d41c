package hopcheck.sim;

import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Deployment;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A scripted adversary. It behaves as a correct node, except where a rule matches. */
final class Script {
  /** What scripts act on. */
  record Stage(
      Scenario scenario,
      World world,
      EventQueue events,
      RandomGenerator random,
      RunStatistics statistics,
      Map<NodeId, Script> scripts) {}

  /** Two adversaries that relay every copy would feed each other ever longer packets. */
  private static final long MOST_SCRIPTED_BYTES_PER_EVENT = 500_000;

  private final AdversaryNode hostile;
  private final Stage stage;
  private final Node correct;
  private long scriptedBytes;

  Script(AdversaryNode hostile, Stage stage) {
    this.hostile = hostile;
    this.stage = stage;
    Scenario scenario = stage.scenario();
    Deployment deployment =
        hostile.colludes()
            ? scenario
                .with(scenario.settings().switchingOff(scenario.vocabulary().checks()))
                .deploy()
            : stage.world().deployment();
    this.correct = stage.world().newNode(deployment, hostile.id());
  }

  void start() {
    stage
        .world()
        .observe(
            move -> {
              if (move.cause() instanceof Move.Happened happened
                  && happened.event() instanceof Step.LinkChange) {
                behave(
                    correct.notice(stage.world().down()),
                    stage.scenario().vocabulary().packets().get(0));
              }
            });
    for (Rule rule : hostile.adversary().rules()) {
      if (rule.trigger() instanceof Rule.AtTime at) {
        stage
            .events()
            .after(at.time().toNanos(), () -> play(rule.actions(), Optional.empty(), () -> {}));
      }
    }
  }

  /** The verdict is what an independent adversary found of a frame that it checks. */
  void hear(Frame frame, String verdict) {
    boolean forMe = frame.isFor(hostile.id());
    List<Effect> normal = forMe ? correct.receive(frame.sender(), frame.packet()) : List.of();
    boolean takenUp = forMe && !normal.contains(new Effect.Ignore());
    if (!verdict.equals(Move.OK)) {
      if (takenUp) {
        stage.statistics().reject(hostile.id(), frame.packet().kind(), verdict);
      }
      return;
    }
    Runnable behave = () -> behave(normal, frame.packet().kind());
    hostile.adversary().rules().stream()
        .filter(rule -> rule.trigger() instanceof Rule.OnPacket on && matches(on, frame, takenUp))
        .findFirst()
        .ifPresentOrElse(
            rule -> {
              boolean sends = rule.actions().stream().anyMatch(Rule.Send.class::isInstance);
              if (sends) {
                skipWaiting(normal);
              }
              play(rule.actions(), Optional.of(frame), sends ? () -> {} : behave);
            },
            behave);
  }

  /** The rule sends in the node's place, so the node is to think that it has sent. */
  private void skipWaiting(List<Effect> normal) {
    for (Effect effect : normal) {
      if (effect instanceof Effect.SetTimer timer) {
        stage.world().alarms(hostile.id()).cancel(timer.timer());
        correct.wake(timer.timer());
      }
    }
  }

  private boolean matches(Rule.OnPacket on, Frame frame, boolean takenUp) {
    return on.admits(frame.packet().kind(), frame.sender(), stage.events().now())
        && switch (on.copies()) {
          case TAKEN_UP -> takenUp;
          case OVERHEARD -> !frame.isFor(hostile.id());
          case EVERY -> true;
          case OWN -> false;
        };
  }

  private void behave(List<Effect> effects, PacketKind received) {
    for (Effect effect : effects) {
      if (effect instanceof Effect.Transmit transmission) {
        transmit(transmission.frame(), List.of());
      } else if (effect instanceof Effect.Reject reject) {
        stage.statistics().reject(hostile.id(), received, reject.check());
      } else if (effect instanceof Effect.SetTimer timer) {
        Timers alarms = stage.world().alarms(hostile.id());
        long due = stage.world().due(timer);
        if (alarms.set(due, timer.timer())) {
          stage
              .events()
              .after(
                  due - stage.events().now(),
                  () -> alarms.take(due).ifPresent(rung -> behave(correct.wake(rung), received)));
        }
      }
    }
  }

  private void play(List<Rule.Action> actions, Optional<Frame> atHand, Runnable afterwards) {
    Actions.play(
        actions,
        stage.random(),
        stage.events()::after,
        drop -> {},
        send -> send(send, atHand),
        afterwards);
  }

  private void send(Rule.Send send, Optional<Frame> atHand) {
    if (send.verb() == Rule.Verb.REPEAT) {
      spend(atHand.orElseThrow().packet());
      transmit(atHand.orElseThrow(), send.to());
      return;
    }
    AdversaryMoves attacker = hostile.attacker();
    NodeId name = send.as().orElse(hostile.id());
    Optional<Packet> draft =
        switch (send.verb()) {
          case FORGE -> Optional.of(hostile.forge(send.kind(), atHand));
          case REPLAY -> older(send.kind(), atHand).map(frame -> attacker.passOn(frame, name));
          default -> atHand.map(frame -> attacker.passOn(frame, name));
        };
    if (draft.isEmpty()) {
      return;
    }
    Packet packet = attacker.edit(draft.get(), send.edits());
    spend(packet);
    if (send.verb() == Rule.Verb.TUNNEL) {
      send.to().stream()
          .filter(end -> !end.equals(hostile.id()))
          .forEach(end -> tunnel(hostile.envelope(packet, name, List.of(end)), end));
    } else {
      transmit(
          hostile.envelope(packet, name, send.to()),
          send.kind().broadcast() ? send.to() : List.of());
    }
  }

  private void spend(Packet packet) {
    scriptedBytes += packet.encode().length;
    if (scriptedBytes > MOST_SCRIPTED_BYTES_PER_EVENT * stage.scenario().timeline().size()) {
      throw new NoVerdict(
          "the run does not settle: the rules of %s have sent %s. Rules may be feeding each other, or themselves through a neighbour"
              .formatted(
                  stage.world().network().path(List.of(hostile.id())),
                  Words.count(scriptedBytes, "byte")));
    }
  }

  /** The latest packet of a kind before the one at hand, and for choice one that was for it. */
  private Optional<Frame> older(PacketKind kind, Optional<Frame> atHand) {
    return hostile.heard().stream()
        .takeWhile(frame -> !atHand.equals(Optional.of(frame)))
        .filter(frame -> frame.packet().kind().equals(kind))
        .reduce((a, b) -> a.isFor(hostile.id()) && !b.isFor(hostile.id()) ? a : b);
  }

  /** A frame for a colluder out of range takes the tunnel. */
  private void transmit(Frame frame, List<NodeId> aim) {
    World world = stage.world();
    List<NodeId> inRange = world.inRange(hostile.id());
    Optional<AdversaryNode> farColluder =
        frame
            .to()
            .filter(to -> hostile.colludes() && !inRange.contains(to) && !to.equals(hostile.id()))
            .flatMap(world::hostile)
            .filter(AdversaryNode::colludes);
    if (farColluder.isPresent()) {
      tunnel(frame, farColluder.get().id());
    } else {
      world.send(
          hostile, frame, inRange.stream().filter(v -> aim.isEmpty() || aim.contains(v)).toList());
    }
  }

  private void tunnel(Frame frame, NodeId end) {
    Frame sent = stage.world().send(hostile, frame, List.of());
    Script partner = Objects.requireNonNull(stage.scripts().get(end));
    stage.events().after(0, () -> partner.hear(sent, Move.OK));
  }
}
