package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Credentials;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.RouteMacs;
import hopcheck.protocol.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** An adversary's hands, section II: operators Send, Screen and PassedOn. */
final class SrpQosAttacker implements AdversaryMoves {

  private final NodeId self;
  private final Checks checks;
  private final RandomEdits randomEdits;
  private final Function<Message, Value> termOf;
  private final RelayedRequests sent = new RelayedRequests();
  private final Credentials macs = new Credentials(RouteMacs.FIELD);

  /** What it has heard or sent, to take parts of. */
  private final List<Claim> known = new ArrayList<>();

  /**
   * @param termOf says what a packet's authenticator was made for
   */
  SrpQosAttacker(Checks checks, RandomEdits randomEdits, Function<Message, Value> termOf) {
    this.self = checks.self();
    this.checks = checks;
    this.randomEdits = randomEdits;
    this.termOf = termOf;
  }

  @Override
  public void learn(Frame frame) {
    Message message = (Message) frame.packet();
    macs.learn(termOf.apply(message), message.tag());
    known.add(message.claim());
  }

  @Override
  public void sent(Packet packet) {
    Message message = (Message) packet;
    Claim claim = message.claim();
    known.add(claim);
    if (message.isRequest()
        && sent.of(claim.query()).stream().noneMatch(copy -> copy.claim().equals(claim))) {
      sent.add(claim, self);
    }
  }

  @Override
  public Optional<String> screen(Frame frame) {
    NodeId sender = frame.sender();
    Message message = (Message) frame.packet();
    if (!message.isRequest()) {
      return checks.replyVerdict(sender, message, sent.of(message.claim().query()));
    }
    sent.overhear(sender, message.claim(), checks);
    return checks.requestVerdict(sender, message);
  }

  @Override
  public Packet passOn(Frame frame) {
    return passOn(frame, self);
  }

  @Override
  public Packet passOn(Frame frame, NodeId name) {
    Message message = (Message) frame.packet();
    return message.isRequest()
        ? message.with(
            message.claim().extended(name, checks.metrics().of(frame.sender(), name).receiver()))
        : message;
  }

  /** It claims to stand right between the two ends. */
  @Override
  public Packet forge(PacketKind kind, Query query) {
    Claim claim = new Claim(query, List.of(self), List.of(checks.measure(query.source())));
    long lastLink = checks.metrics().of(self, query.target()).receiver();
    return forged(kind, kind.equals(PacketKind.REQUEST) ? claim : claim.answered(lastLink));
  }

  @Override
  public Packet edit(Packet packet, List<Edit> edits) {
    Message message = (Message) packet;
    Optional<Edit> mac = Optional.empty();
    for (Edit edit : edits) {
      if (edit.field().equals(RouteMacs.FIELD)) {
        mac = Optional.of(edit);
      } else {
        message = message.with(edited(message, edit));
      }
    }
    message = mac.isPresent() ? withNamedTag(message, mac.get()) : withBestTag(message);
    // Through the wire format, so that an adversary sends nothing that bytes could not say.
    return Message.decode(message.encode()).orElseThrow();
  }

  @Override
  public List<Edit> randomEdit(Packet packet, RandomGenerator random) {
    return random.nextInt(12) == 0
        ? List.of(macs.randomEdit(random))
        : randomEdits.of((Message) packet, known, random);
  }

  @Override
  public NodeId nextHop(Packet packet) {
    return nextHop(packet, self);
  }

  @Override
  public NodeId nextHop(Packet packet, NodeId name) {
    return ((Message) packet).claim().backFrom(name);
  }

  @Override
  public Optional<NodeId> forward(Node.Label label) {
    return ((Claim) label).nextFor(self);
  }

  private Claim edited(Message message, Edit edit) {
    Claim claim = message.claim();
    Query query = claim.query();
    List<NodeId> nodes = claim.nodes();
    List<Long> metrics = new ArrayList<>(claim.metrics());
    Aggregate aggregate = checks.options().aggregate();
    switch (edit.field()) {
      case "nodes" -> nodes = edit.nodes();
      case "metrics" -> metrics = edit.values().stream().map(aggregate::parse).toList();
      case "metric" -> setOwnEntry(metrics, message, aggregate.parse(edit.value()));
      default -> query = query.edited(edit);
    }
    return new Claim(query, nodes, metrics);
  }

  /** The entry for the link that leads to this node. Where it has none, that is the last one. */
  private void setOwnEntry(List<Long> metrics, Message message, long level) {
    int own = message.isRequest() ? -1 : message.claim().nodes().indexOf(self);
    if (metrics.isEmpty()) {
      metrics.add(level);
    } else {
      metrics.set(own >= 0 && own < metrics.size() ? own : metrics.size() - 1, level);
    }
  }

  private Message withNamedTag(Message message, Edit mac) {
    return macs.named(mac)
        .map(tag -> new Message(message.kind(), message.claim(), tag))
        .orElseGet(() -> forged(message.kind(), message.claim()));
  }

  /** Operator Sealed. With nothing better, the old bytes stay. */
  private Message withBestTag(Message message) {
    Claim claim = message.claim();
    if (self.equals(claim.source()) || self.equals(claim.target())) {
      NodeId peer = claim.query().otherEnd(self);
      return Message.authenticated(message.kind(), claim, checks.keyFor(peer));
    }
    Value fitting =
        Message.sealed(message.kind(), claim)
            .describe()
            .with("kind", Value.of(message.kind().name()));
    return new Message(message.kind(), claim, macs.find(fitting).orElse(message.tag()));
  }

  /** A real HMAC, under a key that no two nodes share. */
  private Message forged(PacketKind kind, Claim claim) {
    return Message.authenticated(kind, claim, checks.keyFor(self));
  }
}
