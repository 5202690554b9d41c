package hopcheck.protocol.baseline;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** An adversary's hands. A packet keeps its originator's credentials only if it has heard them. */
final class BaselineAdversary implements AdversaryMoves {
  private final Position position;
  private final Rules rules;
  private final Keyring keys;
  private final List<Frame> heard = new ArrayList<>();
  private int madeUp;

  BaselineAdversary(Position position, Rules rules, Keyring keys) {
    this.position = position;
    this.rules = rules;
    this.keys = keys;
  }

  @Override
  public void learn(Frame frame) {
    heard.add(frame);
  }

  @Override
  public Optional<String> screen(Frame frame) {
    return rules.verdict(frame.sender(), (Message) frame.packet(), keys);
  }

  @Override
  public Packet passOn(Frame frame) {
    return rules.relay((Message) frame.packet(), position.self(), keys);
  }

  /** It claims to be next to the originator, with a sequence number that no node has reached. */
  @Override
  public Packet forge(PacketKind kind, Query query) {
    Message own = rules.originate(kind, query, Query.FIRST_MADE_UP, position.self(), keys);
    return edit(own, rules.scheme().counts() ? List.of(Edit.of("count", 1)) : List.of());
  }

  @Override
  public Packet edit(Packet packet, List<Edit> edits) {
    Message draft = (Message) packet;
    Query query = draft.query();
    int sequence = draft.sequence();
    int count = draft.count();

    boolean spoilt = false;
    for (Edit edit : edits) {
      switch (edit.field()) {
        case "count", "shorten", "inflate" -> count = HopCounts.edited(count, edit);
        case "sequence" -> sequence = edit.number();
        case Trails.OLD_EDIT -> { // The paths follow from what it has heard.
        }
        case "signature" -> {
          edit.require("forged");
          spoilt = true;
        }
        default ->
            query =
                edit.asksForNew("query")
                    ? new Query(query.source(), query.target(), Query.FIRST_MADE_UP + madeUp++)
                    : query.edited(edit);
      }
    }
    return make(
        rules.originate(draft.kind(), query, sequence, position.self(), keys), count, spoilt);
  }

  /** Builds on the packets with that originator and sequence number, or else on its own. */
  private Message make(Message own, int count, boolean spoilt) {
    Message base =
        alike(own)
            .map(frame -> (Message) frame.packet())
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
  public Frame traced(Frame frame) {
    NodeId self = position.self();
    Message message = (Message) frame.packet();
    List<Trails> originals =
        heard.stream().filter(frame::hasSameBytes).map(BaselineAdversary::trailsOf).toList();
    if (!frame.sender().equals(self) && !originals.isEmpty()) {
      return frame.with(message.with(Trails.repeated(self, originals)));
    }
    List<Trails.Heard> origins =
        alike(message)
            .map(other -> new Trails.Heard(trailsOf(other), other.to().equals(Optional.of(self))))
            .toList();
    boolean couldMake =
        !rules.scheme().has(Scheme.Check.SIGNATURE) || !rules.isSigned(message, keys);
    return frame.with(message.with(Trails.of(self, Trails.onward(self, origins), couldMake)));
  }

  private static Trails trailsOf(Frame frame) {
    return ((Message) frame.packet()).trails();
  }

  /** The frames that it has heard with the same originator and sequence number. */
  private Stream<Frame> alike(Message message) {
    return heard.stream()
        .filter(
            frame ->
                frame.packet() instanceof Message other
                    && other.kind().equals(message.kind())
                    && other.originator().equals(message.originator())
                    && other.sequence() == message.sequence());
  }

  @Override
  public List<Edit> randomEdit(Packet packet, RandomGenerator random) {
    Message message = (Message) packet;
    return List.of(
        switch (random.nextInt(rules.scheme().counts() ? 8 : 2)) {
          case 0 -> message.query().randomEdit(random);
          case 1 -> Edit.of("sequence", HopCounts.plus(message.sequence(), 1));
          default -> HopCounts.randomEdit(random);
        });
  }

  @Override
  public NodeId nextHop(Packet packet) {
    Query query = ((Message) packet).query();
    return firstSender(PacketKind.REQUEST, query).orElse(query.source());
  }

  @Override
  public Optional<NodeId> forward(Node.Label label) {
    return firstSender(PacketKind.REPLY, ((BaselineNode.Destination) label).query());
  }

  private Optional<NodeId> firstSender(PacketKind kind, Query query) {
    return heard.stream()
        .filter(
            frame ->
                frame.packet().kind().equals(kind)
                    && ((Message) frame.packet()).query().equals(query))
        .map(Frame::sender)
        .filter(position.contacts()::contains)
        .findFirst();
  }
}
