package hopcheck.sim;

import hopcheck.engine.Actions;
import hopcheck.engine.AdversaryNode;
import hopcheck.engine.EventQueue;
import hopcheck.engine.RuleBook;
import hopcheck.engine.Timers;
import hopcheck.engine.World;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Schema;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.result.NoVerdict;
import hopcheck.scenario.Rule;
import hopcheck.scenario.Scenario;
import hopcheck.sim.traffic.Traffic;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** A scripted adversary. It behaves as a correct node, except where a rule matches. */
final class Script<P extends Packet> {
  /** What all the scripts of a run act on. */
  record Stage<P extends Packet>(
      Scenario scenario,
      World<P> world,
      EventQueue events,
      RandomGenerator random,
      RunStatistics statistics,
      Traffic traffic,
      Map<NodeId, Script<P>> scripts) {}

  /** Two adversaries that relay every copy would feed each other ever longer packets. */
  private static final long MOST_SCRIPTED_BYTES_PER_EVENT = 500_000;

  private final AdversaryNode<P> adversary;
  private final Stage<P> stage;
  private final World<P> world;

  /** The correct node that it would be, which acts wherever no rule matches. */
  private final Node<P> correct;

  private final Map<String, Frame<P>> kept = new HashMap<>();

  /** The floods that a rule has sent for, although the correct node rejected the copy. */
  private final Set<Query> floodsTakenOver = new HashSet<>();

  private final Map<Query, Long> scriptedBytesByQuery = new HashMap<>();
  private long scriptedBytes;

  Script(AdversaryNode<P> adversary, Stage<P> stage) {
    this.adversary = adversary;
    this.stage = stage;
    this.world = stage.world();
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

  /** Handles a frame. If the adversary has screened the frame, the verdict is what it found. */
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
                fieldsOf(frame, adversary.id()));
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
   * Lets the node's timer expire unheard. The rule sends in the node's place, so the node must
   * think that it has sent.
   */
  private void skipWaiting(List<Effect<P>> normal) {
    for (Effect<P> effect : normal) {
      if (effect instanceof Effect.SetTimer<P> timer) {
        world.timers(adversary.id()).cancel(timer.key());
        var unused = timer.onExpiry().get();
      }
    }
  }

  /** Passes on what was sent to a further identity, of which the correct node knows nothing. */
  private void passOnAs(NodeId identity, Frame<P> frame) {
    AdversaryMoves<P> moves = adversary.moves();
    P packet = moves.edit(moves.passOn(frame, identity), List.of());
    transmit(adversary.frame(packet, identity, List.of()), List.of());
  }

  private void behave(List<Effect<P>> effects, Optional<Frame<P>> received) {
    for (Effect<P> effect : effects) {
      if (effect instanceof Effect.Transmit<P> transmission) {
        transmit(new Frame<>(adversary.id(), transmission.to(), transmission.packet()), List.of());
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
        Script.this.send(send, firing, atHand);
      }

      @Override
      public void keep(String name) {
        kept.put(name, atHand.orElseThrow());
      }
    }.play(firing.rule().actions(), stage.random(), afterwards);
  }

  private RuleBook.Fields fieldsOf(Frame<P> frame, NodeId self) {
    Schema<P> schema = world.deployment().schema();
    return new RuleBook.Fields() {
      @Override
      public Optional<List<String>> read(String field, Optional<NodeId> neighbour) {
        return schema.read(frame, field, self);
      }

      @Override
      public BigDecimal round(BigDecimal quantity) {
        return schema.round(quantity);
      }
    };
  }

  private void send(Rule.Send send, RuleBook.Firing firing, Optional<Frame<P>> atHand) {
    if (!send.replacesPacket()) {
      stage
          .traffic()
          .forgeError(
              adversary.id(), firing, send, atHand.map(frame -> frame.packet().query().ends()));
      return;
    } else if (send.verb() == Rule.Verb.REPEAT) {
      spend(atHand.orElseThrow().packet());
      transmit(firing, atHand.orElseThrow(), send.to());
      return;
    }
    AdversaryMoves<P> moves = adversary.moves();
    NodeId name = send.as().orElse(adversary.id());
    Optional<P> draft =
        switch (send.verb()) {
          case FORGE -> Optional.of(adversary.forge(send.kind(), atHand));
          case REPLAY ->
              (send.kept().isPresent() ? send.kept().map(kept::get) : older(send.kind(), atHand))
                  .map(frame -> moves.passOn(frame, name));
          default -> atHand.map(frame -> moves.passOn(frame, name));
        };
    if (draft.isEmpty()) {
      adversary.rules().remarkNothingToReplay(firing, send);
      return;
    }
    List<Edit> edits =
        adversary.rules().edits(send, firing, fieldsOf(Frame.broadcast(name, draft.get()), name));
    P packet = adversary.rules().guarded(firing, () -> moves.edit(draft.get(), edits));
    spend(packet);
    if (world.log().isOn() && !edits.isEmpty()) {
      Schema<P> schema = world.deployment().schema();
      adversary
          .rules()
          .logChanges(
              firing,
              schema.toEdits(adversary.frame(draft.get(), name, send.to())),
              schema.toEdits(adversary.frame(packet, name, send.to())));
    }
    if (send.verb() == Rule.Verb.TUNNEL) {
      send.to().stream()
          .filter(end -> !end.equals(adversary.id()))
          .forEach(end -> tunnel(adversary.frame(packet, name, List.of(end)), end));
    } else {
      transmit(
          firing,
          adversary.frame(packet, name, send.to()),
          send.kind().broadcast() ? send.to() : List.of());
    }
  }

  private void spend(P packet) {
    long bytes = packet.encode().length;
    scriptedBytes += bytes;
    // Repair begins discoveries of its own. Each adds to the run's allowance, but not to another's.
    long allowance =
        MOST_SCRIPTED_BYTES_PER_EVENT * Math.max(1, stage.scenario().timeline().size());
    if (scriptedBytesByQuery.merge(packet.query(), bytes, Long::sum) > allowance
        || scriptedBytes
            > Math.max(allowance, MOST_SCRIPTED_BYTES_PER_EVENT * world.discoveriesBegun())) {
      throw new NoVerdict(
          "the run does not settle: the rules of %s have sent %s. Rules may be feeding each other, or themselves through a neighbour"
              .formatted(
                  world.network().format(adversary.id()), Words.count(scriptedBytes, "byte")));
    }
  }

  /**
   * The latest packet of a kind before the one at hand. It prefers one that was sent to this
   * adversary.
   */
  private Optional<Frame<P>> older(PacketKind kind, Optional<Frame<P>> atHand) {
    List<Frame<P>> heard = adversary.heard();
    Frame<P> overheard = null;
    for (int i = atHand.map(adversary::heardBefore).orElse(heard.size()) - 1; i >= 0; i--) {
      Frame<P> frame = heard.get(i);
      if (frame.kind().equals(kind) && frame.isFor(adversary.id())) {
        return Optional.of(frame);
      } else if (frame.kind().equals(kind) && overheard == null) {
        overheard = frame;
      }
    }
    return Optional.ofNullable(overheard);
  }

  private void transmit(RuleBook.Firing firing, Frame<P> frame, List<NodeId> aim) {
    if (!transmit(frame, aim)) {
      RuleBook rules = adversary.rules();
      frame
          .to()
          .ifPresentOrElse(
              to -> rules.remarkOutOfRange(firing, to),
              () -> rules.remark(firing, "sent a packet that reached nobody"));
    }
  }

  /**
   * Sends a frame by radio or, if it is for a colluder out of range, through the tunnel. Returns
   * whether it can reach a node that it is for.
   */
  private boolean transmit(Frame<P> frame, List<NodeId> aim) {

    List<NodeId> inRange = world.inRange(adversary.id());
    Optional<AdversaryNode<P>> farColluder =
        frame
            .to()
            .filter(
                to -> adversary.colludes() && !inRange.contains(to) && !to.equals(adversary.id()))
            .flatMap(world::adversary)
            .filter(AdversaryNode::colludes);
    if (farColluder.isPresent()) {
      tunnel(frame, farColluder.get().id());
      return true;
    }
    List<NodeId> audience = inRange.stream().filter(v -> aim.isEmpty() || aim.contains(v)).toList();
    world.send(
        adversary.stepFor(frame, audience.equals(inRange) ? List.of() : audience), frame, audience);
    return audience.stream().anyMatch(v -> stage.scenario().isFor(frame, v));
  }

  private void tunnel(Frame<P> frame, NodeId end) {
    Frame<P> sent = world.send(adversary.stepFor(frame, List.of()), frame, List.of());
    Script<P> partner = Objects.requireNonNull(stage.scripts().get(end));
    stage
        .events()
        .after(
            0,
            () -> {
              if (world.log().isOn()) {
                world
                    .log()
                    .add(
                        end,
                        "receive",
                        "receives " + world.log().nameOf(sent) + " through the tunnel",
                        world.seen(sent),
                        Map.of("tunnel", adversary.id().text()));
              }
              partner.hear(sent, Transition.OK);
            });
  }
}
