package hopcheck.harness.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.harness.Credentials;
import hopcheck.harness.Frame;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Position;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.node.Trail;
import hopcheck.node.Trails;
import hopcheck.protocol.dvsrp.Header;
import hopcheck.protocol.dvsrp.Message;
import hopcheck.protocol.dvsrp.Origins;
import hopcheck.protocol.dvsrp.Parameters;
import hopcheck.protocol.dvsrp.Secret;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The bytes that an adversary has heard, and what it can compute from them: CanMake in the TLA+.
 */
final class HeardBytes {
  /** A packet as far as the adversary can read it. */
  record Heard(Frame<Message> frame, Message packet) {
    NodeId sender() {
      return frame.sender();
    }
  }

  private final Position position;
  private final Parameters parameters;
  private final KeyDirectory directory;
  private final Keyring keys;
  private final DvSrpSchema schema;
  private final ByteNames symbols;
  private final List<Heard> heard = new ArrayList<>();
  // Indexes that keep long runs fast: the same packets by query, and the replies by hash chain.
  private final Map<Query, List<Heard>> byQuery = new HashMap<>();
  private final Map<ByteNames.Nonce, List<Heard>> byChain = new HashMap<>();
  private final Map<ByteNames.Nonce, Bytes> earliestHashes = new HashMap<>();
  private final Map<ByteNames.Nonce, Bytes> routeIds = new HashMap<>();
  private final Map<Origins.Chain, Header> latestElements = new HashMap<>();
  private final Credentials signatures = new Credentials(DvSrpSchema.SIGNATURE);
  private final Credentials macs = new Credentials(DvSrpSchema.MAC);

  /** Only the coalition's keys are taken from the directory, except in {@link #encrypted}. */
  HeardBytes(Position position, KeyDirectory directory, DvSrpSchema schema) {
    this.position = position;
    this.parameters = schema.parameters;
    this.directory = directory;
    this.keys = directory.keyringOf(position.self().text());
    this.schema = schema;
    this.symbols = schema.symbols;
    note(ownHash(0));
  }

  List<Heard> heard() {
    return heard;
  }

  List<Heard> heard(Query query) {
    return byQuery.getOrDefault(query, List.of());
  }

  Credentials signatures() {
    return signatures;
  }

  Credentials macs() {
    return macs;
  }

  void learn(Frame<Message> frame) {
    Message packet = open(frame);
    Header header = packet.header();
    // Each neighbour relays a request, and the later copies differ only in their count and hash.
    boolean isRepeat =
        !heard.isEmpty() && heard.get(heard.size() - 1).packet().header().equals(header);
    Heard news = new Heard(frame, packet);
    heard.add(news);
    byQuery.computeIfAbsent(packet.query(), query -> new ArrayList<>()).add(news);
    note(packet.hash());
    if (isRepeat && header.isRequest()) {
      return;
    }
    note(header.anchor());
    if (!header.isRequest()) {
      byChain.computeIfAbsent(chainOf(packet), chain -> new ArrayList<>()).add(news);
      routeIds.put(symbols.routeId(packet.routeId()), packet.routeId());
    }
    if (symbols.isGenuineElement(header)) {
      latestElements.merge(
          new Origins.Chain(header.originator(), parameters.epoch(header.serial())),
          header,
          (a, b) -> a.serial() < b.serial() ? b : a);
    }
    signatures.learn(schema.signatureOf(frame), header.signature());
    macs.learn(schema.macOf(frame), header.mac());
  }

  /**
   * Decrypts a reply if the coalition has the key: TLA+ operator Opened. If not, the adversary's
   * own values stand in for the hidden ones.
   */
  Message open(Frame<Message> frame) {
    Message packet = frame.packet();
    if (frame.to().isEmpty()) {
      return packet;
    }
    Optional<Arc> ends = keyedEnds(frame);
    if (ends.isPresent()) {
      return packet.ciphered(
          directory.keyringOf(ends.get().from().text()).cipherWith(ends.get().to().text())::decrypt,
          parameters);
    }
    return new Message(
        packet.header(),
        packet.count(),
        parameters.hardened() ? ownHash(0) : packet.hash(),
        ownRouteId(0),
        packet.trails());
  }

  /** A reply's two ends, from one whose keys the coalition holds. Empty if it holds neither's. */
  private Optional<Arc> keyedEnds(Frame<Message> frame) {
    return frame
        .to()
        .map(to -> new Arc(to, frame.sender()))
        .map(ends -> position.holdsKeysOf(ends.from()) ? ends : ends.reversed())
        .filter(ends -> position.holdsKeysOf(ends.from()));
  }

  /**
   * Encrypts a reply for its addressee. A spoofer has the link's key in any name, since a node that
   * can be fooled about who its neighbours are can also be fooled into agreeing on a key.
   */
  Message encrypted(Message rrep, NodeId name, NodeId to) {
    return rrep.ciphered(
        directory.keyringOf(name.text()).cipherWith(to.text())::encrypt, parameters);
  }

  Bytes ownHash(int index) {
    return keys.sha256()
        .hash(Secret.COUNT_CHAIN.of(keys, 0), Math.min(index, 2 * parameters.maxNodes()));
  }

  Bytes ownRouteId(int serial) {

    return Secret.ROUTE_ID.of(keys, serial);
  }

  /**
   * The bytes of a hash chain's value, if the adversary can reach it by hashing one that it knows.
   * Empty also for an index above twice 'max-nodes'.
   */
  Optional<Bytes> hash(ByteNames.ChainValue wanted) {
    if (canDraw(wanted.seed())) {
      note(Secret.COUNT_CHAIN.of(directory.keyringOf(wanted.owner().text()), wanted.serial()));
    }
    return Optional.ofNullable(earliestHashes.get(wanted.seed()))
        .filter(
            start ->
                symbols.element(start).precedes(wanted)
                    && wanted.index() <= 2 * parameters.maxNodes())
        .map(start -> keys.sha256().hash(start, wanted.index() - symbols.element(start).index()));
  }

  private boolean canDraw(ByteNames.Nonce nonce) {
    return nonce.owner().equals(position.self()) || nonce.owner().equals(ByteNames.NOISE.owner());
  }

  Optional<Bytes> routeId(ByteNames.Nonce wanted) {
    return canDraw(wanted)
        ? Optional.of(
            Secret.ROUTE_ID.of(directory.keyringOf(wanted.owner().text()), wanted.serial()))
        : Optional.ofNullable(routeIds.get(wanted));
  }

  /**
   * An element of a node's origin chain, if it is the adversary's own or no newer than one
   * disclosed.
   */
  Optional<Bytes> element(NodeId owner, int serial) {
    if (serial < 1) {
      return Optional.empty();
    } else if (owner.equals(position.self())) {
      return Optional.of(symbols.originElement(owner, serial));
    }
    return Optional.ofNullable(
            latestElements.get(new Origins.Chain(owner, parameters.epoch(serial))))
        .filter(latest -> latest.serial() >= serial)
        .map(latest -> keys.sha256().hash(latest.element(), latest.serial() - serial));
  }

  /** The number of the latest origin chain element heard from a node, or 0. */
  int latestSerial(NodeId owner) {
    return latestElements.values().stream()
        .filter(header -> header.originator().equals(owner))
        .mapToInt(Header::serial)
        .max()
        .orElse(0);
  }

  /** The signature that is valid on a packet, if the adversary has heard it. */
  Optional<Bytes> signature(Message message) {
    Header header = message.header();
    return header.originator().equals(position.self())
        ? Optional.of(keys.sign(symbols.signable(message)))
        : signatures.find(schema.bySignature(schema.describeUnsigned(message)));
  }

  /** The authenticator that is valid on a packet, if the adversary has heard it. */
  Optional<Bytes> mac(Message message) {
    Query query = message.query();
    return position.self().equals(query.source()) || position.self().equals(query.target())
        ? Optional.of(
            keys.sharedWith(query.otherEnd(position.self()).text())
                .authenticate(message.header().authenticated(message.routeId(), parameters)))
        : macs.find(schema.byMac(schema.describeSigned(message)));
  }

  /**
   * An invalid signature: none under 'origin chain', where most packets have none, and otherwise a
   * real signature on other bytes.
   */
  Bytes falseSignature() {
    return parameters.chained() ? Bytes.NONE : keys.sign(new byte[0]);
  }

  /** An invalid MAC: a real HMAC, under a key that no two nodes share. */
  Bytes falseMac(Message packet) {
    return keys.sharedWith("")
        .authenticate(packet.header().authenticated(packet.routeId(), parameters));
  }

  /** The paths by which a reply that the adversary sends could have come: TLA+ operator Traced. */
  Trails trails(Frame<Message> frame) {
    NodeId self = position.self();
    List<Trails> originals =
        heard(frame.packet().query()).stream()
            .filter(other -> !frame.sender().equals(self) && other.frame().hasSameBytes(frame))
            .map(other -> other.packet().trails())
            .toList();
    if (!originals.isEmpty()) {
      return PacketPaths.repeated(self, originals);
    }
    Message rrep = symbols.opened(frame);
    Bytes anchor = rrep.header().anchor();
    ByteNames.ChainValue hash = symbols.element(rrep.hash());
    List<Trail> hashed = onward(rrep, other -> hashAsRead(other).precedes(hash));
    return PacketPaths.of(
        self,
        hashed.isEmpty() ? onward(rrep, other -> true) : hashed,
        symbols.element(anchor).seed().equals(new ByteNames.Nonce(self, 0)));
  }

  /** A hash that the adversary cannot decrypt is noise to it, as in TLA+ operator Opened. */
  private ByteNames.ChainValue hashAsRead(Heard other) {
    boolean readable = !parameters.hardened() || keyedEnds(other.frame()).isPresent();
    return readable ? symbols.element(other.packet().hash()) : ByteNames.NOISE;
  }

  private List<Trail> onward(Message rrep, Predicate<Heard> test) {

    return PacketPaths.onward(
        position.self(),
        byChain.getOrDefault(chainOf(rrep), List.of()).stream()
            .filter(test)
            .map(
                other ->
                    new PacketPaths.Heard(
                        other.packet().trails(),
                        other.frame().isFor(position.self())
                            && other.packet().routeId().equals(rrep.routeId())))
            .toList());
  }

  /**
   * The seed of a reply's hash chain. It identifies the reply better than the anchor, which an
   * adversary may move along the chain.
   */
  private ByteNames.Nonce chainOf(Message rrep) {
    return symbols.element(rrep.header().anchor()).seed();
  }

  /** Keeps the earliest value heard of each chain, as all later ones follow from it. */
  private void note(Bytes hash) {
    ByteNames.ChainValue element = symbols.element(hash);
    earliestHashes.merge(
        element.seed(), hash, (old, next) -> symbols.element(old).precedes(element) ? old : next);
  }
}
