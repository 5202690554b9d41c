package hopcheck.harness.baseline;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;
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
import hopcheck.node.Trail;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import hopcheck.protocol.baseline.Message;
import hopcheck.protocol.baseline.Rules;
import hopcheck.protocol.baseline.Scheme;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * An adversary against AODV, S-AODV or ARAN. It can put an originator's signature and hash chain on
 * a packet only if it has heard them.
 */
final class BaselineAdversary implements AdversaryMoves<Message> {
  private final Position position;
  private final Rules rules;
  private final KeyDirectory directory;
  private final Keyring keys;
  private final Schema<Message> schema;
  private final Overheard heard;
  private int madeUp;

  BaselineAdversary(
      Position position, Rules rules, KeyDirectory directory, Schema<Message> schema) {
    this.schema = schema;
    this.directory = directory;
    this.position = position;
    this.heard = new Overheard(position, rules.scheme());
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
   * reached or asked for.
   */
  @Override
  public Message forge(PacketKind kind, Query query) {
    int wanted = heard.wanted(query);
    Message.Header header =
        kind.broadcast()
            ? new Message.Header(kind, query, FIRST_MADE_UP, wanted)
            : new Message.Header(kind, query, Math.max(FIRST_MADE_UP, Wire.plus(wanted, 1)), 0);
    return make(header, rules.scheme().counts() ? 1 : 0, false);
  }

  /**
   * Adds the relay signature of another name. Unless that name is one of its identities, the
   * adversary can only reuse a signature that it has heard. One that an edit made invalid stays so.
   */
  @Override
  public Message signAs(Message packet, NodeId name) {
    if (packet.relaySignature().length() == 0 || packet.relaySignature().equals(invalid())) {
      return packet;
    }
    return position.identities().contains(name)
        ? packet.withRelaySignature(rules.countersign(packet, directory.keyringOf(name.text())))
        : heard.alike(packet.header()).stream()
            .map(frame -> packet.withRelaySignature(frame.packet().relaySignature()))
            .filter(one -> rules.isCountersigned(name, one, keys))
            .findFirst()
            .orElse(packet);
  }

  /** A real signature on other bytes, and so an invalid one for this packet. */
  private Bytes invalid() {
    return keys.sign(new byte[0]);
  }

  @Override
  public Message edit(Message packet, List<Edit> edits) {
    Value.Fields chosen = BaselineDeployment.Chosen.of(packet, false);
    for (Edit edit : edits) {
      chosen =
          schema.apply(
              chosen, edit.asksForNew("query") ? Edit.of("query", FIRST_MADE_UP + madeUp++) : edit);
    }
    String wanted = Baselines.WANTED.key();
    // If an edit changes a request's query, ask for the sequence number that the real request of
    // that query asks for.
    int asked = chosen.query().equals(packet.query()) ? 0 : heard.wanted(chosen.query());
    if (chosen.has(wanted) && asked > 0 && Edit.find(edits, wanted).isEmpty()) {
      chosen = chosen.with(wanted, Value.of(asked));
    }
    Message made =
        make(
            new Message.Header(
                packet.kind(),
                chosen.query(),
                (int) chosen.get("sequence").number(),
                chosen.has(wanted) ? (int) chosen.get(wanted).number() : 0),
            (int) chosen.get("count").number(),
            chosen.get("forged").equals(Value.of(true)));
    if (Value.of(true).equals(chosen.fields().get(Baselines.UNCHAINED))) {
      return new Message(
          made.scheme(),
          made.header(),
          made.topHash(),
          made.signature(),
          made.count(),
          Bytes.of(new byte[Sha256.DIGEST_BYTES]),
          Bytes.NONE,
          made.trails());
    }
    return Value.of(true).equals(chosen.fields().get(Baselines.UNCOUNTERSIGNED))
        ? made.withRelaySignature(invalid())
        : made;
  }

  /** Builds a packet from the best one heard with this header, or else from one of its own. */
  private Message make(Message.Header header, int count, boolean invalid) {
    NodeId self = position.self();
    Message base =
        heard.alike(header).stream()
            .map(Frame::packet)
            .min(
                Comparator.comparing((Message p) -> !isSigned(p))
                    .thenComparing(
                        p ->
                            rules.scheme().has(Scheme.Check.HASH_CHAIN)
                                && !rules.isChained(p, keys))
                    .thenComparing(Message::count))
            .orElseGet(() -> rules.originate(header, header.sequence(), self, keys));
    Bytes hash =
        rules.scheme().has(Scheme.Check.HASH_CHAIN)
            ? keys.sha256().hash(base.hash(), Math.min(count, rules.maxNodes()) - base.count())
            : Bytes.NONE;
    Message made =
        new Message(
            rules.scheme(),
            header,
            base.topHash(),
            invalid ? invalid() : base.signature(),
            count,
            hash,
            Bytes.NONE,
            Trails.from(self));
    return made.withRelaySignature(rules.countersign(made, keys));
  }

  private boolean isSigned(Message message) {
    return rules.scheme().has(Scheme.Check.SIGNATURE) && rules.isSigned(message, keys);
  }

  /**
   * Attaches the packet's possible paths. Without a valid signature, the adversary may have made
   * the packet itself, whatever it has heard.
   */
  @Override
  public Frame<Message> traced(Frame<Message> frame) {
    NodeId self = position.self();
    Message message = frame.packet();
    List<Trails> originals =
        heard.alike(message.header()).stream()
            .filter(other -> !frame.sender().equals(self) && frame.hasSameBytes(other))
            .map(other -> other.packet().trails())
            .toList();
    if (!originals.isEmpty()) {
      return frame.with(message.with(PacketPaths.repeated(self, originals)));
    }
    List<Trail> onward = PacketPaths.onward(self, heard.origins(message.header()));
    return frame.with(message.with(PacketPaths.of(self, onward, !isSigned(message))));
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
    return heard.precursor(packet.query()).orElse(packet.query().source());
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return heard.successor(label);
  }
}
