package hopcheck.sim;

import hopcheck.engine.AdversaryNode;
import hopcheck.engine.RuleBook;
import hopcheck.engine.World;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Schema;
import hopcheck.harness.Transition;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.result.NoVerdict;
import hopcheck.scenario.Rule;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Makes the packets that a scripted adversary's rules ask for, and sends them. */
final class ScriptSender<P extends Packet> {
  /**
   * Stops runaway rules: two adversaries that relay every copy would feed each other ever longer
   * packets.
   */
  private static final long MOST_SCRIPTED_BYTES_PER_EVENT = 500_000;

  private final AdversaryNode<P> adversary;
  private final Script.Context<P> stage;
  private final World<P> world;
  private final Map<String, Frame<P>> kept = new HashMap<>();
  private final Map<Query, Long> scriptedBytesByQuery = new HashMap<>();
  private long scriptedBytes;

  ScriptSender(AdversaryNode<P> adversary, Script.Context<P> stage) {
    this.adversary = adversary;
    this.stage = stage;
    this.world = stage.world();
  }

  void keep(String name, Frame<P> frame) {
    kept.put(name, frame);
  }

  RuleBook.Fields fieldsOf(Frame<P> frame, NodeId self) {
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

  void send(Rule.Send send, RuleBook.Firing firing, Optional<Frame<P>> atHand) {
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
    // Each query has its own byte limit. The limit on the total grows with the discoveries begun,
    // as 'repair on' starts some that the timeline lacks.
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
   * The last frame of this kind heard before the current one. A frame that was sent to this
   * adversary is preferred to one that it overheard.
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
  boolean transmit(Frame<P> frame, List<NodeId> aim) {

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
    Frame<P> sent = world.tunnel(adversary.stepFor(frame, List.of()), frame, end);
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
