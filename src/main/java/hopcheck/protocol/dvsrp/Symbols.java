package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Credentials;
import hopcheck.protocol.Frame;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Trails;
import hopcheck.protocol.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The model's names for real bytes. It holds every node's secrets, so nodes only report to it, and
 * an adversary asks it only what something that it has heard is.
 */
final class Symbols {
  /** A node's random number. Those that an adversary makes up are its own. */
  record Nonce(NodeId owner, int serial) {
    Value.Fields describe() {
      return Value.fields(Map.of("owner", Value.of(owner), "serial", Value.of(serial)));
    }
  }

  /** A random number, hashed so many times. */
  record Element(Nonce seed, int index) {
    Element hashed(int times) {
      return new Element(seed, HopCounts.plus(index, times));
    }

    /** Operator Precedes. */
    boolean precedes(Element other) {
      return seed.equals(other.seed) && index <= other.index;
    }

    Value describe() {
      return seed.describe().with("index", Value.of(index));
    }
  }

  /** Bytes that are no node's random number. */
  static final Nonce NOISE = new Nonce(new NodeId(""), 0);

  private final Options options;
  private final KeyDirectory keys;
  private final Network network;
  private final int depth;
  private final Set<Nonce> registered = new HashSet<>();
  private final List<Nonce> unindexed = new ArrayList<>();
  private final Map<Bytes, Element> elements = new HashMap<>();
  private final Map<Bytes, Nonce> routeIds = new HashMap<>();
  private final Map<List<Bytes>, Boolean> verified = new HashMap<>();
  private final Covered covered;
  private final Credentials.Terms signatures = new Credentials.Terms(Covered.NO_SIGNATURE);
  private final Credentials.Terms macs = new Credentials.Terms(Covered.NO_MAC);

  Symbols(Options options, Network network, long seed) {
    this.options = options;
    this.network = network;
    this.covered = new Covered(options);
    this.keys = new KeyDirectory(seed);
    this.depth = 2 * (options.maxNodes() + network.nodes().size());
  }

  Covered covered() {
    return covered;
  }

  void register(NodeId owner, int serial) {
    Nonce nonce = new Nonce(owner, serial);
    if (registered.add(nonce)) {
      unindexed.add(nonce);
    }
  }

  /** The owner that a script names. */
  NodeId owner(String name) {
    return name.equals(NOISE.owner().text()) ? NOISE.owner() : network.find(name);
  }

  Element element(Bytes hash) {
    index();
    return elements.getOrDefault(hash, new Element(NOISE, 0));
  }

  Nonce routeId(Bytes routeId) {
    index();
    return routeIds.getOrDefault(routeId, NOISE);
  }

  /** The frame's packet as its addressee reads it. */
  Message opened(Frame frame) {
    Message message = (Message) frame.packet();
    return frame
        .to()
        .map(to -> message.ciphered(keysOf(to).cipherWith(frame.sender().text())::decrypt, options))
        .orElse(message);
  }

  boolean isGenuineElement(Header header) {
    return header.serial() > 0
        && header
            .element()
            .equals(originElement(keysOf(header.originator()), header.serial(), options));
  }

  static Bytes originElement(Keyring owner, int serial, Options options) {
    return owner
        .sha256()
        .hash(
            Secret.ORIGIN_CHAIN.of(owner, options.epoch(serial)),
            Math.floorMod(-serial, options.chainLength()));
  }

  /** What the originator would have signed: a request's MNC is always that of the settings. */
  byte[] signable(Header header) {
    return (header.isRequest() ? header.with(options.maxNodes()) : header).signed();
  }

  boolean isSigned(Header header) {
    byte[] signable = signable(header);
    return verified.computeIfAbsent(
        List.of(Bytes.of(signable), header.signature()),
        key ->
            keysOf(header.originator())
                .verifies(header.originator().text(), signable, header.signature()));
  }

  boolean isAuthentic(Message opened) {
    return opened.isAuthentic(keysOf(opened.query().source()), opened.query().target(), options);
  }

  Value.Fields describe(Message opened) {
    Value.Fields packet = describeSigned(opened);
    return packet.with(
        Covered.MAC,
        macs.of(opened.header().mac(), isAuthentic(opened), () -> covered.byMac(packet)));
  }

  /** All but the authenticator, which may not have been made yet. */
  Value.Fields describeSigned(Message opened) {
    Header header = opened.header();
    Value.Fields packet = describeUnsigned(opened);
    return packet.with(
        Covered.SIGNATURE,
        signatures.of(header.signature(), isSigned(header), () -> covered.bySignature(packet)));
  }

  Value.Fields describeUnsigned(Message opened) {
    Header header = opened.header();
    Value.Fields packet =
        opened
            .query()
            .describe()
            .with("kind", Value.of(opened.kind().name()))
            .with("count", Value.of(opened.count()))
            .with("limit", Value.of(header.limit()))
            .with("hash", element(opened.hash()).describe())
            .with("anchor", element(header.anchor()).describe())
            .with("element", Value.of(isGenuineElement(header) ? header.serial() : 0));
    return header.isRequest()
        ? packet
        : packet
            .with("id", routeId(opened.routeId()).describe())
            .with(Trails.FIELD, opened.trails().describe());
  }

  /** Variables relayed[v] and routes[v]. */
  Value.Fields describe(List<Copy> copies) {
    List<Value> routes = new ArrayList<>();
    for (Copy copy : copies) {
      Map<NodeId, Integer> turns = new HashMap<>();
      for (Copy.Entry entry : copy.routes()) {
        routes.add(
            copy.query()
                .describe()
                .with("id", routeId(entry.routeId()).describe())
                .with("successor", Value.of(entry.successor()))
                .with("turn", Value.of(turns.merge(entry.successor(), 1, Integer::sum))));
      }
    }
    return Value.fields(
        Map.of(
            "relayed",
            Value.set(copies, this::describe),
            "routes",
            Value.set(routes, route -> route)));
  }

  private Value describe(Copy copy) {
    return copy.query()
        .describe()
        .with("count", Value.of(copy.count()))
        .with("hash", element(copy.hash()).describe())
        .with("from", Value.of(copy.from()))
        .with("serial", Value.of(copy.serial()))
        .with("forwardList", Value.set(copy.forwardList(), Value::of))
        .with("blacklist", Value.set(copy.blacklist(), Value::of));
  }

  private void index() {
    for (Nonce nonce : unindexed) {
      Keyring owner = keysOf(nonce.owner());
      routeIds.put(Secret.ROUTE_ID.of(owner, nonce.serial()), nonce);
      Bytes value = Secret.COUNT_CHAIN.of(owner, nonce.serial());
      for (int index = 0; index <= depth; index++) {
        elements.put(value, new Element(nonce, index));
        value = owner.sha256().hash(value, 1);
      }
    }
    unindexed.clear();
  }

  private Keyring keysOf(NodeId node) {
    return keys.keyringOf(node.text());
  }
}
