package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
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

/** An adversary's hands, section II: operators Send, Screen and Edits. */
final class DvSrpAdversary implements AdversaryMoves {
  private final Position position;
  private final NodeId self;
  private final Options options;
  private final Keyring keys;
  private final Symbols symbols;
  private final Knowledge knowledge;
  private final Checks checks;
  private final List<Copy> sent = new ArrayList<>();
  private int madeUp;

  DvSrpAdversary(Position position, Options options, KeyDirectory directory, Symbols symbols) {
    this.position = position;
    this.self = position.self();
    this.options = options;
    this.keys = directory.keyringOf(self.text());
    this.symbols = symbols;
    this.knowledge = new Knowledge(position, options, directory, symbols);
    this.checks =
        new Checks(
            self,
            options,
            keys,
            options.chained() ? symbols::isGenuineElement : new Origins(options, keys)::validate);
  }

  @Override
  public void learn(Frame frame) {
    knowledge.learn(frame);
  }

  @Override
  public void sent(Packet packet) {
    Message rreq = (Message) packet;
    if (rreq.header().isRequest()
        && copiesOf(rreq)
            .noneMatch(copy -> copy.count() == rreq.count() && copy.hash().equals(rreq.hash()))) {
      sent.add(new Copy(rreq, self, sent.size() + 1));
    }
  }

  @Override
  public Optional<String> screen(Frame frame) {
    Message message = knowledge.open(frame);
    Bytes nextHash = checks.nextHash(message);
    List<Copy> copies =
        self.equals(message.query().target()) ? List.of() : copiesOf(message).toList();
    if (message.header().isRequest()) {
      copies.forEach(copy -> copy.overhear(frame.sender(), message, keys.sha256()));
    } else if (copies.isEmpty()) {
      return Optional.of(Query.STALE);
    }
    if (checks.isOversize(message)) {
      return Optional.of(HopCounts.TOO_LONG);
    } else if (message.header().isRequest()) {
      return checks.requestVerdict(message, nextHash);
    }
    List<Optional<String>> verdicts =
        copies.stream()
            .map(copy -> checks.replyVerdict(frame.sender(), message, nextHash, copy))
            .toList();
    return verdicts.contains(Optional.<String>empty()) ? Optional.empty() : verdicts.get(0);
  }

  @Override
  public Packet passOn(Frame frame) {
    Message message = knowledge.open(frame);
    return message.advanced(self, checks.nextHash(message));
  }

  /** On a chain of its own, and a reply as if it were next to the destination. */
  @Override
  public Packet forge(PacketKind kind, Query query) {
    int before =
        heardOf(query, PacketKind.REQUEST)
            .map(heard -> heard.packet().count())
            .findFirst()
            .orElse(1);
    int limit = kind.broadcast() ? options.maxNodes() : HopCounts.plus(before, 2);
    int count = kind.broadcast() ? HopCounts.plus(before, 1) : 2;
    Header header =
        new Header(
            kind,
            query,
            limit,
            knowledge.ownHash(limit),
            0,
            Bytes.NONE,
            Draft.noSignature(options, keys),
            Bytes.NONE);
    Bytes routeId = kind.broadcast() ? Bytes.NONE : knowledge.ownRouteId(0);
    return edit(
        new Message(header, count, knowledge.ownHash(count), routeId, Trails.from(self)),
        List.of());
  }

  @Override
  public Packet edit(Packet packet, List<Edit> edits) {
    Draft draft = new Draft((Message) packet, knowledge, symbols, options, keys);
    edits.stream().map(this::definite).forEach(draft::apply);
    return draft.finish();
  }

  @Override
  public List<Edit> randomEdit(Packet packet, RandomGenerator random) {
    Message message = (Message) packet;
    int limit = message.header().limit();
    return switch (random.nextInt(18)) {
      case 0 -> List.of(knowledge.macs().randomEdit(random));
      case 1 -> List.of(knowledge.signatures().randomEdit(random));
      case 2 ->
          List.of(Edit.of("element", random.nextInt(HopCounts.plus(message.header().serial(), 2))));
      case 3 -> List.of(Edit.of("chain", "own"));
      case 4 -> List.of(message.query().randomEdit(random));
      case 5 -> List.of(Edit.of("limit", Math.max(1, limit + (random.nextBoolean() ? 1 : -1))));
      case 6 -> List.of(Edit.of("count", limit - random.nextInt(2)));
      case 7 -> List.of(Edit.of("hash", self, 0, 1));
      case 8 ->
          message.header().isRequest()
              ? List.of(Edit.of("limit", Math.max(1, limit - 1)), Edit.of("shorten", 1))
              : List.of(Edit.of("route-id", self, 1));
      case 9, 10 -> borrowed(message, random);
      default -> List.of(HopCounts.randomEdit(random));
    };
  }

  /** Takes the anchor or the route identifier of a packet that it has heard. */
  private List<Edit> borrowed(Message message, RandomGenerator random) {
    List<Knowledge.Heard> heard = knowledge.heard();
    Message other = heard.isEmpty() ? message : heard.get(random.nextInt(heard.size())).packet();
    if (message.header().isRequest() || other.header().isRequest() || random.nextBoolean()) {
      Symbols.Element anchor = symbols.element(other.header().anchor());
      return List.of(
          Edit.of("anchor", anchor.seed().owner(), anchor.seed().serial(), anchor.index()));
    }
    Symbols.Nonce id = symbols.routeId(other.routeId());
    return List.of(Edit.of("route-id", id.owner(), id.serial()));
  }

  @Override
  public Frame traced(Frame frame) {
    Message message = (Message) frame.packet();
    return message.header().isRequest() ? frame : frame.with(message.with(knowledge.trails(frame)));
  }

  /** To the node whose request it continued, or else the first that it heard. */
  @Override
  public NodeId nextHop(Packet packet) {
    Message rrep = (Message) packet;
    int continued = copiesOf(rrep).findFirst().map(copy -> copy.count() - 1).orElse(0);
    return heardOf(rrep.query(), PacketKind.REQUEST)
        .min(Comparator.comparing(heard -> heard.packet().count() != continued))
        .map(Knowledge.Heard::sender)
        .orElse(rrep.query().source());
  }

  @Override
  public Packet address(Packet packet, NodeId name, NodeId to) {
    return knowledge.sealed((Message) packet, name, to);
  }

  /** An identifier that it made up leads nowhere. */
  @Override
  public Optional<NodeId> forward(Node.Label label) {
    DvSrpNode.RouteLabel route = (DvSrpNode.RouteLabel) label;
    return heardOf(route.query(), PacketKind.REPLY)
        .filter(heard -> heard.packet().routeId().equals(route.routeId()))
        .map(Knowledge.Heard::sender)
        .findFirst();
  }

  private Edit definite(Edit edit) {
    if (edit.asksForNew("query")) {
      return Edit.of("query", Query.FIRST_MADE_UP + madeUp++);
    }
    return edit.asksForNew("route-id") ? Edit.of("route-id", self, ++madeUp) : edit;
  }

  private Stream<Knowledge.Heard> heardOf(Query query, PacketKind kind) {
    return knowledge.heard().stream()
        .filter(
            heard ->
                position.contacts().contains(heard.sender())
                    && heard.packet().kind().equals(kind)
                    && heard.packet().query().equals(query));
  }

  private Stream<Copy> copiesOf(Message message) {
    return sent.stream().filter(copy -> copy.query().equals(message.query()));
  }
}
