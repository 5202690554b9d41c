package hopcheck.harness.baseline;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.HopCounts;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Position;
import hopcheck.harness.Schema;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import hopcheck.protocol.baseline.BaselineNode;
import hopcheck.protocol.baseline.Message;
import hopcheck.protocol.baseline.Rules;
import hopcheck.protocol.baseline.Scheme;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * An adversary against a baseline. A packet keeps its originator's credentials only if the
 * adversary has heard them.
 */
final class BaselineAdversary implements AdversaryMoves<Message> {
  private final Position position;
  private final Rules rules;
  private final KeyDirectory directory;
  private final Keyring keys;
  private final Schema<Message> schema;
  private final List<Frame<Message>> heard = new ArrayList<>();
  private int madeUp;

  BaselineAdversary(
      Position position, Rules rules, KeyDirectory directory, Schema<Message> schema) {
    this.schema = schema;
    this.directory = directory;
    this.position = position;
    this.rules = rules;
    this.keys = directory.keyringOf(position.self().text());
  }

  @Override
  public void learn(Frame<Message> frame) {
    heard.add(frame);
  }

  @Override
  public Optional<String> screen(Frame<Message> frame) {
    return rules.verdict(frame.sender(), frame.packet(), keys).failure();
  }

  @Override
  public Message passOn(Frame<Message> frame, NodeId name) {
    return rules.relay(frame.packet(), position.self(), keys);
  }

  /**
   * The adversary claims to be next to the originator, with a sequence number that no node has
   * reached.
   */
  @Override
  public Message forge(PacketKind kind, Query query) {
    Message own = rules.originate(kind, query, FIRST_MADE_UP, position.self(), keys);
    return edit(own, rules.scheme().counts() ? List.of(Edit.of("count", 1)) : List.of());
  }

  @Override
  public Message signAs(Message packet, NodeId identity) {
    return packet.withRelaySignature(
        rules.countersign(packet, directory.keyringOf(identity.text())));
  }

  @Override
  public Message edit(Message packet, List<Edit> edits) {
    Value.Fields wanted = BaselineDeployment.Chosen.of(packet, false);
    for (Edit edit : edits) {
      wanted =
          schema.apply(
              wanted, edit.asksForNew("query") ? Edit.of("query", FIRST_MADE_UP + madeUp++) : edit);
    }
    Message own =
        rules.originate(
            packet.kind(),
            wanted.query(),
            (int) wanted.get("sequence").number(),
            position.self(),
            keys);
    return make(
        own, (int) wanted.get("count").number(), wanted.get("forged").equals(Value.of(true)));
  }

  /**
   * Builds on the best packet heard with the same originator and sequence number, or else on the
   * adversary's own.
   */
  private Message make(Message own, int count, boolean spoilt) {
    Message base =
        alike(own)
            .map(Frame::packet)
            .min(
                Comparator.comparing((Message p) -> !rules.isSigned(p, keys))
                    .thenComparing(Message::count))
            .orElse(own);
    Bytes hash =
        rules.scheme().has(Scheme.Check.HASH_CHAIN)
            ? keys.sha256().hash(base.hash(), Math.min(count, rules.maxNodes()) - base.count())
            : Bytes.NONE;
    Message made =
        new Message(
            own.kind(),
            own.query(),
            own.sequence(),
            base.topHash(),
            spoilt ? keys.sign(new byte[0]) : base.signature(),
            count,
            hash,
            Bytes.NONE,
            own.trails());
    return made.withRelaySignature(rules.countersign(made, keys));
  }

  /** A packet with no valid signature can be its own work, whatever it has heard. */
  @Override
  public Frame<Message> traced(Frame<Message> frame) {
    NodeId self = position.self();
    Message message = frame.packet();
    List<Trails> originals =
        heard.stream().filter(frame::hasSameBytes).map(other -> other.packet().trails()).toList();
    if (!frame.sender().equals(self) && !originals.isEmpty()) {
      return frame.with(message.with(PacketPaths.repeated(self, originals)));
    }
    List<PacketPaths.Heard> origins =
        alike(message)
            .map(
                other ->
                    new PacketPaths.Heard(
                        other.packet().trails(), other.to().equals(Optional.of(self))))
            .toList();
    boolean couldMake =
        !rules.scheme().has(Scheme.Check.SIGNATURE) || !rules.isSigned(message, keys);
    return frame.with(
        message.with(PacketPaths.of(self, PacketPaths.onward(self, origins), couldMake)));
  }

  /** The frames that it has heard with the same originator and sequence number. */
  private Stream<Frame<Message>> alike(Message message) {
    return heard.stream()
        .filter(
            frame ->
                frame.kind().equals(message.kind())
                    && frame.packet().originator().equals(message.originator())
                    && frame.packet().sequence() == message.sequence());
  }

  @Override
  public List<Edit> randomEdit(Message message, RandomGenerator random) {
    return List.of(
        switch (random.nextInt(rules.scheme().counts() ? 8 : 2)) {
          case 0 -> Edit.ofNearbyQuery(message.query(), random);
          case 1 -> Edit.of("sequence", Wire.plus(message.sequence(), 1));
          default -> HopCounts.randomEdit(random);
        });
  }

  @Override
  public NodeId nextHop(Message packet, NodeId name) {
    Query query = packet.query();
    return firstSender(PacketKind.REQUEST, query).orElse(query.source());
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return firstSender(PacketKind.REPLY, ((BaselineNode.Destination) label).query());
  }

  private Optional<NodeId> firstSender(PacketKind kind, Query query) {
    return heard.stream()
        .filter(frame -> frame.packet().kind().equals(kind) && frame.packet().query().equals(query))
        .map(Frame::sender)
        .filter(position.contacts()::contains)
        .findFirst();
  }
}
