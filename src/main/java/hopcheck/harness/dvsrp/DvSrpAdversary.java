package hopcheck.harness.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.HopCounts;
import hopcheck.harness.Position;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import hopcheck.node.Label;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import hopcheck.protocol.dvsrp.Copy;
import hopcheck.protocol.dvsrp.DvSrpNode;
import hopcheck.protocol.dvsrp.Header;
import hopcheck.protocol.dvsrp.Message;
import hopcheck.protocol.dvsrp.Origins;
import hopcheck.protocol.dvsrp.PacketChecks;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** An adversary against DV-SRP, as in the paper's section II. Its edits work on the real bytes. */
final class DvSrpAdversary implements AdversaryMoves<Message> {
  private final Position position;
  private final NodeId self;
  private final Keyring keys;
  private final DvSrpSchema schema;
  private final ByteNames symbols;
  private final HeardBytes knowledge;
  private final PacketChecks verdicts;
  private final Map<Query, List<Copy>> sent = new HashMap<>();
  private int madeUp;

  DvSrpAdversary(Position position, Checks checks, KeyDirectory directory, DvSrpSchema schema) {
    this.position = position;
    this.self = position.self();
    this.keys = directory.keyringOf(self.text());
    this.schema = schema;
    this.symbols = schema.symbols;
    this.knowledge = new HeardBytes(position, directory, schema);
    // An adversary is assumed to know the signed commitment to every node's origin chain.
    Predicate<Message> validate =
        schema.parameters.chained()
            ? packet -> symbols.isGenuineElement(packet.header())
            : new Origins(schema.parameters, keys)::validate;
    this.verdicts = new PacketChecks(self, schema.parameters, checks, keys, validate);
  }

  @Override
  public void learn(Frame<Message> frame) {
    knowledge.learn(frame);
  }

  @Override
  public void sent(Message rreq) {
    if (rreq.isRequest()
        && copiesOf(rreq)
            .noneMatch(copy -> copy.count() == rreq.count() && copy.hash().equals(rreq.hash()))) {
      sent.computeIfAbsent(rreq.query(), query -> new ArrayList<>()).add(new Copy(rreq, self, 0));
    }
  }

  @Override
  public Optional<String> screen(Frame<Message> frame) {
    Message message = knowledge.open(frame);
    Bytes nextHash = verdicts.nextHash(message);
    List<Copy> copies =
        self.equals(message.query().target()) ? List.of() : copiesOf(message).toList();
    if (message.isRequest()) {
      copies.forEach(copy -> copy.overhear(frame.sender(), message, keys.sha256()));
    } else if (copies.isEmpty()) {
      return Optional.of(Words.of(Guard.STALE_QUERY));
    }
    if (verdicts.isOversize(message)) {
      return Optional.of(Words.of(Guard.MAX_NODES));
    } else if (message.isRequest()) {
      return verdicts.requestVerdict(message, nextHash).failure();
    }
    // A reply passes if it answers any of the adversary's requests. Otherwise report the failed
    // check that comes last in the order of checks.
    List<Optional<String>> failures =
        copies.stream()
            .map(
                copy -> verdicts.replyVerdict(frame.sender(), message, nextHash, copy, 0).failure())
            .toList();
    return failures.contains(Optional.<String>empty())
        ? Optional.empty()
        : failures.stream()
            .flatMap(Optional::stream)
            .max(Comparator.comparing(DvSrp.VOCABULARY.checks()::indexOf));
  }

  @Override
  public Message passOn(Frame<Message> frame, NodeId name) {
    Message message = knowledge.open(frame);
    return message.advanced(self, verdicts.nextHash(message));
  }

  /**
   * The forgery uses the adversary's own hash chain. A reply claims that the adversary is next to
   * the destination.
   */
  @Override
  public Message forge(PacketKind kind, Query query) {
    int before =
        heardOf(query, PacketKind.REQUEST)
            .map(heard -> heard.packet().count())
            .findFirst()
            .orElse(1);
    int limit = kind.broadcast() ? schema.parameters.maxNodes() : Wire.plus(before, 2);
    int count = kind.broadcast() ? Wire.plus(before, 1) : 2;
    Header header =
        new Header(
            kind,
            query,
            limit,
            knowledge.ownHash(limit),
            0,
            Bytes.NONE,
            knowledge.falseSignature(),
            Bytes.NONE);
    Bytes routeId = kind.broadcast() ? Bytes.NONE : knowledge.ownRouteId(0);
    return edit(
        new Message(header, count, knowledge.ownHash(count), routeId, Trails.from(self)),
        List.of());
  }

  @Override
  public Message edit(Message packet, List<Edit> edits) {
    return new Draft(packet, edits.stream().map(this::definite).toList(), knowledge, schema)
        .finish();
  }

  @Override
  public List<Edit> randomEdit(Message message, RandomGenerator random) {
    int limit = message.header().limit();
    return switch (random.nextInt(18)) {
      case 0 -> List.of(knowledge.macs().randomEdit(random));
      case 1 -> List.of(knowledge.signatures().randomEdit(random));
      case 2 ->
          List.of(Edit.of("element", random.nextInt(Wire.plus(message.header().serial(), 2))));
      case 3 -> List.of(Edit.of("chain", "own"));
      case 4 -> List.of(Edit.ofNearbyQuery(message.query(), random));
      case 5 -> List.of(Edit.of("limit", Math.max(1, limit + (random.nextBoolean() ? 1 : -1))));
      case 6 -> List.of(Edit.of("count", limit - random.nextInt(2)));
      case 7 -> List.of(Edit.of("hash", self, 0, 1));
      case 8 ->
          message.isRequest()
              ? List.of(Edit.of("limit", Math.max(1, limit - 1)), Edit.of("shorten", 1))
              : List.of(Edit.of("route-id", self, 1));
      case 9, 10 -> borrowed(message, random);
      default -> List.of(HopCounts.randomEdit(random));
    };
  }

  /** An edit that copies the anchor or the route identifier from a packet that was heard. */
  private List<Edit> borrowed(Message message, RandomGenerator random) {
    List<HeardBytes.Heard> heard = knowledge.heard();
    Message other = heard.isEmpty() ? message : heard.get(random.nextInt(heard.size())).packet();
    if (message.isRequest() || other.isRequest() || random.nextBoolean()) {
      ByteNames.ChainValue anchor = symbols.element(other.header().anchor());
      return List.of(Edit.of("anchor", anchor.owner(), anchor.serial(), anchor.index()));
    }
    ByteNames.Nonce id = symbols.routeId(other.routeId());
    return List.of(Edit.of("route-id", id.owner(), id.serial()));
  }

  @Override
  public Frame<Message> traced(Frame<Message> frame) {
    Message message = frame.packet();
    return message.isRequest() ? frame : frame.with(message.with(knowledge.trails(frame)));
  }

  /**
   * A reply goes to the node whose request the adversary continued, or else to the first that it
   * heard.
   */
  @Override
  public NodeId nextHop(Message rrep, NodeId name) {
    int continued = copiesOf(rrep).findFirst().map(copy -> copy.count() - 1).orElse(0);
    return heardOf(rrep.query(), PacketKind.REQUEST)
        .min(Comparator.comparing(heard -> heard.packet().count() != continued))
        .map(HeardBytes.Heard::sender)
        .orElse(rrep.query().source());
  }

  @Override
  public Message encrypt(Message packet, NodeId name, NodeId to) {
    return knowledge.encrypted(packet, name, to);
  }

  /**
   * Data goes to the sender of a reply with the label's route identifier. An identifier that the
   * adversary made up has no next hop.
   */
  @Override
  public Optional<NodeId> forward(Label label) {
    DvSrpNode.RouteLabel route = (DvSrpNode.RouteLabel) label;
    return heardOf(route.query(), PacketKind.REPLY)
        .filter(heard -> heard.packet().routeId().equals(route.routeId()))
        .map(HeardBytes.Heard::sender)
        .findFirst();
  }

  /** Turns "query new" and "route-id new" into values that it has not used yet. */
  private Edit definite(Edit edit) {
    if (edit.asksForNew("query")) {
      return Edit.of("query", FIRST_MADE_UP + madeUp++);
    }
    return edit.asksForNew("route-id") ? Edit.of("route-id", self, ++madeUp) : edit;
  }

  private Stream<HeardBytes.Heard> heardOf(Query query, PacketKind kind) {
    return knowledge.heard(query).stream()
        .filter(
            heard ->
                position.contacts().contains(heard.sender()) && heard.packet().kind().equals(kind));
  }

  private Stream<Copy> copiesOf(Message message) {
    return sent.getOrDefault(message.query(), List.of()).stream();
  }
}
