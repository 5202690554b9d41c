package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Credentials;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trail;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The bytes that an adversary has heard, and what it can compute from them: operator CanMake. */
final class Knowledge {
  /** A packet as far as the adversary can read it. */
  record Heard(Frame frame, Message packet) {
    NodeId sender() {
      return frame.sender();
    }
  }

  private final Position position;
  private final Options options;
  private final KeyDirectory directory;
  private final Keyring keys;
  private final Symbols symbols;
  private final List<Heard> heard = new ArrayList<>();
  private final Map<Symbols.Nonce, Bytes> earliestHashes = new HashMap<>();
  private final Map<Symbols.Nonce, Bytes> routeIds = new HashMap<>();
  private final Map<Origins.Chain, Header> latestElements = new HashMap<>();
  private final Credentials signatures = new Credentials(Covered.SIGNATURE);
  private final Credentials macs = new Credentials(Covered.MAC);

  /** Of the directory it uses its coalition's keys alone, but for {@link #sealed}. */
  Knowledge(Position position, Options options, KeyDirectory directory, Symbols symbols) {
    this.position = position;
    this.options = options;
    this.directory = directory;
    this.keys = directory.keyringOf(position.self().text());
    this.symbols = symbols;
    symbols.register(position.self(), 0);
    note(ownHash(0));
  }

  List<Heard> heard() {
    return heard;
  }

  Credentials signatures() {
    return signatures;
  }

  Credentials macs() {
    return macs;
  }

  void learn(Frame frame) {
    Message packet = open(frame);
    Header header = packet.header();
    heard.add(new Heard(frame, packet));
    note(packet.hash());
    note(header.anchor());
    if (!header.isRequest()) {
      routeIds.put(symbols.routeId(packet.routeId()), packet.routeId());
    }
    if (symbols.isGenuineElement(header)) {
      latestElements.merge(
          new Origins.Chain(header.originator(), options.epoch(header.serial())),
          header,
          (a, b) -> a.serial() < b.serial() ? b : a);
    }
    Value described = symbols.describe(symbols.opened(frame));
    signatures.learn(described.get(Covered.SIGNATURE), header.signature());
    macs.learn(described.get(Covered.MAC), header.mac());
  }

  /** Operator Opened. */
  Message open(Frame frame) {
    Message packet = (Message) frame.packet();
    if (frame.to().isEmpty()) {
      return packet;
    }
    for (Arc ends :
        List.of(
            new Arc(frame.to().get(), frame.sender()), new Arc(frame.sender(), frame.to().get()))) {
      if (position.coalition().contains(ends.from())) {
        return packet.ciphered(
            directory.keyringOf(ends.from().text()).cipherWith(ends.to().text())::decrypt, options);
      }
    }
    return new Message(
        packet.header(),
        packet.count(),
        options.hardened() ? ownHash(0) : packet.hash(),
        ownRouteId(0),
        packet.trails());
  }

  /**
   * Encrypts a reply for its addressee. A spoofer has that key in any name: a node that can be
   * fooled about who its neighbours are can be fooled into agreeing on one.
   */
  Message sealed(Message rrep, NodeId name, NodeId to) {
    return rrep.ciphered(directory.keyringOf(name.text()).cipherWith(to.text())::encrypt, options);
  }

  Bytes ownHash(int index) {
    return keys.sha256()
        .hash(Secret.COUNT_CHAIN.of(keys, 0), Math.min(index, 2 * options.maxNodes()));
  }

  Bytes ownRouteId(int serial) {
    symbols.register(position.self(), serial);
    return Secret.ROUTE_ID.of(keys, serial);
  }

  /** Operator CanHash. Far beyond any route's length, it does not bother. */
  Optional<Bytes> hash(Symbols.Element wanted) {
    return Optional.ofNullable(earliestHashes.get(wanted.seed()))
        .filter(
            start ->
                symbols.element(start).precedes(wanted) && wanted.index() <= 2 * options.maxNodes())
        .map(start -> keys.sha256().hash(start, wanted.index() - symbols.element(start).index()));
  }

  Optional<Bytes> routeId(Symbols.Nonce wanted) {
    return wanted.owner().equals(position.self())
        ? Optional.of(ownRouteId(wanted.serial()))
        : Optional.ofNullable(routeIds.get(wanted));
  }

  /** Operator CanDisclose. */
  Optional<Bytes> element(NodeId owner, int serial) {
    if (serial < 1) {
      return Optional.empty();
    } else if (owner.equals(position.self())) {
      return Optional.of(Symbols.originElement(keys, serial, options));
    }
    return Optional.ofNullable(latestElements.get(new Origins.Chain(owner, options.epoch(serial))))
        .filter(latest -> latest.serial() >= serial)
        .map(latest -> keys.sha256().hash(latest.element(), latest.serial() - serial));
  }

  /** The latest element that a node has disclosed, or 0. */
  int latestSerial(NodeId owner) {
    return latestElements.values().stream()
        .filter(header -> header.originator().equals(owner))
        .mapToInt(Header::serial)
        .max()
        .orElse(0);
  }

  /** The signature that fits a packet, if it has that: operator HasSignature. */
  Optional<Bytes> signature(Message message) {
    Header header = message.header();
    return header.originator().equals(position.self())
        ? Optional.of(keys.sign(symbols.signable(header)))
        : signatures.find(symbols.covered().bySignature(symbols.describeUnsigned(message)));
  }

  /** The authenticator that fits a packet, if it has that: operator HasMac. */
  Optional<Bytes> mac(Message message) {
    Query query = message.query();
    return position.self().equals(query.source()) || position.self().equals(query.target())
        ? Optional.of(
            keys.sharedWith(query.otherEnd(position.self()).text())
                .authenticate(message.header().authenticated(message.routeId(), options)))
        : macs.find(symbols.covered().byMac(symbols.describeSigned(message)));
  }

  /** Operator Traced. */
  Trails trails(Frame frame) {
    NodeId self = position.self();
    List<Trails> originals =
        heard.stream()
            .filter(other -> !frame.sender().equals(self) && other.frame().hasSameBytes(frame))
            .map(other -> other.packet().trails())
            .toList();
    if (!originals.isEmpty()) {
      return Trails.repeated(self, originals);
    }
    Message rrep = symbols.opened(frame);
    Bytes anchor = rrep.header().anchor();
    Symbols.Element hash = symbols.element(rrep.hash());
    List<Trail> hashed = onward(rrep, other -> symbols.element(other.hash()).precedes(hash));
    return Trails.of(
        self,
        hashed.isEmpty() ? onward(rrep, other -> true) : hashed,
        symbols.element(anchor).seed().owner().equals(self));
  }

  private List<Trail> onward(Message rrep, Predicate<Message> test) {
    // By the chain and not the anchor, which an earlier adversary may have moved along the chain.
    Symbols.Nonce chain = symbols.element(rrep.header().anchor()).seed();
    return Trails.onward(
        position.self(),
        heard.stream()
            .filter(other -> !other.packet().header().isRequest())
            .filter(
                other ->
                    symbols.element(other.packet().header().anchor()).seed().equals(chain)
                        && test.test(other.packet()))
            .map(
                other ->
                    new Trails.Heard(
                        other.packet().trails(),
                        other.frame().isFor(position.self())
                            && other.packet().routeId().equals(rrep.routeId())))
            .toList());
  }

  private void note(Bytes hash) {
    Symbols.Element element = symbols.element(hash);
    earliestHashes.merge(
        element.seed(), hash, (old, next) -> symbols.element(old).precedes(element) ? old : next);
  }
}
