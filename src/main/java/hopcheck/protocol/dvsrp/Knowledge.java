package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trail;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The bytes that an adversary has heard, and what it can compute from them: operator CanMake. It
 * keeps only credentials that are genuine, where a real adversary would have to guess.
 */
final class Knowledge {
  /** A packet as far as the adversary can read it. */
  record Heard(NodeId sender, Message packet) {}

  private final Position position;
  private final Options options;
  private final KeyDirectory directory;
  private final Keyring keys;
  private final Symbols symbols;
  private final List<Heard> heard = new ArrayList<>();
  private final Map<Symbols.Nonce, Bytes> earliestHashes = new HashMap<>();
  private final Map<Symbols.Nonce, Bytes> routeIds = new HashMap<>();
  private final Map<Origins.Chain, Header> latestElements = new HashMap<>();
  private final Map<Bytes, Bytes> signatures = new HashMap<>();
  private final Map<Bytes, Bytes> macs = new HashMap<>();

  /** Of the directory it uses its coalition's keys alone. */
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

  void learn(Frame frame) {
    Message packet = open(frame);
    Header header = packet.header();
    heard.add(new Heard(frame.sender(), packet));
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
    if (symbols.isSigned(header)) {
      signatures.put(Bytes.of(symbols.signable(header)), header.signature());
    }
    Message original = symbols.opened(frame);
    if (symbols.isAuthentic(original)) {
      macs.put(Bytes.of(header.authenticated(original.routeId(), options)), header.mac());
    }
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
        packet.trail());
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

  /** Operator CanSign. */
  Optional<Bytes> signature(Header header) {
    byte[] signable = symbols.signable(header);
    return header.originator().equals(position.self())
        ? Optional.of(keys.sign(signable))
        : Optional.ofNullable(signatures.get(Bytes.of(signable)));
  }

  /** Operator CanAuthenticate. */
  Optional<Bytes> mac(Header header, Bytes routeId) {
    Query query = header.query();
    byte[] covered = header.authenticated(routeId, options);
    return position.self().equals(query.source()) || position.self().equals(query.target())
        ? Optional.of(keys.sharedWith(query.otherEnd(position.self()).text()).authenticate(covered))
        : Optional.ofNullable(macs.get(Bytes.of(covered)));
  }

  /** Operator Paths. */
  List<Trail> trails(Bytes anchor, Bytes hash) {
    List<Message> alike =
        heard.stream()
            .map(Heard::packet)
            .filter(p -> !p.header().isRequest() && p.header().anchor().equals(anchor))
            .filter(p -> !p.trail().last().equals(position.self()))
            .toList();
    List<Message> hashed =
        alike.stream()
            .filter(p -> symbols.element(p.hash()).precedes(symbols.element(hash)))
            .toList();
    return alike.isEmpty()
        ? List.of(Trail.from(position.self()))
        : (hashed.isEmpty() ? alike : hashed)
            .stream().map(p -> p.trail().then(position.self())).toList();
  }

  private void note(Bytes hash) {
    Symbols.Element element = symbols.element(hash);
    earliestHashes.merge(
        element.seed(), hash, (old, next) -> symbols.element(old).precedes(element) ? old : next);
  }
}
