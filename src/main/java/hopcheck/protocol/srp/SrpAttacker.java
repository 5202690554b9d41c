package hopcheck.protocol.srp;

import hopcheck.network.Network;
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
import java.util.stream.Stream;

/** An adversary's hands: operators Send, Screen and Edits. */
final class SrpAttacker implements AdversaryMoves {
  private final NodeId self;
  private final SrpNode asIfCorrect;
  private final List<NodeId> names;
  private final Function<Message, Value> termOf;
  private final Credentials macs = new Credentials(RouteMacs.FIELD);

  /** What it has heard or sent, to take parts of. */
  private final List<Claim> known = new ArrayList<>();

  /**
   * @param termOf says what a packet's authenticator was made for
   */
  SrpAttacker(NodeId self, SrpNode asIfCorrect, Network network, Function<Message, Value> termOf) {
    this.self = self;
    this.asIfCorrect = asIfCorrect;
    this.names = Stream.concat(network.nodes().stream(), Stream.of(network.stranger())).toList();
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
    known.add(message.claim());
    if (message.isRequest()) {
      asIfCorrect.remember(message.claim(), self);
    }
  }

  @Override
  public Optional<String> screen(Frame frame) {
    Message message = (Message) frame.packet();
    if (!message.isRequest()) {
      return asIfCorrect.replyVerdict(frame.sender(), message);
    }
    asIfCorrect.overhear(frame.sender(), message.claim());
    return asIfCorrect.requestVerdict(frame.sender(), message);
  }

  @Override
  public Packet passOn(Frame frame) {
    return passOn(frame, self);
  }

  @Override
  public Packet passOn(Frame frame, NodeId name) {
    Message message = (Message) frame.packet();
    return message.isRequest() ? message.with(message.claim().extended(name)) : message;
  }

  /** It claims to stand right between the two ends, under a key that no two nodes share. */
  @Override
  public Packet forge(PacketKind kind, Query query) {
    return Message.authenticated(kind, new Claim(query, List.of(self)), asIfCorrect.keyFor(self));
  }

  @Override
  public Packet edit(Packet packet, List<Edit> edits) {
    Message message = (Message) packet;
    Claim claim = message.claim();
    Optional<Edit> mac = Optional.empty();
    for (Edit edit : edits) {
      switch (edit.field()) {
        case RouteMacs.FIELD -> mac = Optional.of(edit);
        case "nodes" -> claim = new Claim(claim.query(), edit.nodes());
        default -> claim = new Claim(claim.query().edited(edit), claim.nodes());
      }
    }
    Message edited = message.with(claim);
    return mac.isPresent() ? withNamedTag(edited, mac.get()) : withBestTag(edited);
  }

  private Message withNamedTag(Message message, Edit mac) {
    return macs.named(mac)
        .map(tag -> new Message(message.kind(), message.claim(), tag))
        .orElseGet(
            () -> Message.authenticated(message.kind(), message.claim(), asIfCorrect.keyFor(self)));
  }

  /** Operator Sealed. */
  private Message withBestTag(Message message) {
    Claim claim = message.claim();
    if (self.equals(claim.source()) || self.equals(claim.target())) {
      return Message.authenticated(
          message.kind(), claim, asIfCorrect.keyFor(claim.query().otherEnd(self)));
    }
    Value fitting =
        message.covered().claim().describe().with("kind", Value.of(message.kind().name()));
    return new Message(message.kind(), claim, macs.find(fitting).orElse(message.tag()));
  }

  @Override
  public List<Edit> randomEdit(Packet packet, RandomGenerator random) {
    if (random.nextInt(4) == 0) {
      return List.of(
          random.nextBoolean() ? macs.randomEdit(random) : packet.query().randomEdit(random));
    }
    List<NodeId> nodes = new ArrayList<>(((Message) packet).claim().nodes());
    int from = random.nextInt(nodes.size() + 1);
    nodes.subList(from, random.nextInt(from, nodes.size() + 1)).clear();
    if (!known.isEmpty() && random.nextInt(3) == 0) {
      nodes.subList(0, from).clear();
      nodes.addAll(0, known.get(random.nextInt(known.size())).nodes());
    } else if (random.nextBoolean()) {
      nodes.add(from, names.get(random.nextInt(names.size())));
    }
    return List.of(new Edit("nodes", nodes.stream().map(NodeId::text).toList()));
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
    return asIfCorrect.forward(label);
  }
}
