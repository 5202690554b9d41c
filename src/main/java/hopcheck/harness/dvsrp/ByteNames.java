package hopcheck.harness.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.KeyDirectory;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;
import hopcheck.harness.Frame;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Wire;
import hopcheck.protocol.dvsrp.Header;
import hopcheck.protocol.dvsrp.Message;
import hopcheck.protocol.dvsrp.Parameters;
import hopcheck.protocol.dvsrp.Secret;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Maps real bytes, such as hash values, to the model's symbolic names for them. It holds every
 * node's secrets, so an adversary may use it only to identify bytes that it has heard.
 */
final class ByteNames {
  /** A node's random number. Those that an adversary makes up are its own. */
  record Nonce(NodeId owner, int serial) {}

  /** A node's random number, hashed so many times. */
  record ChainValue(NodeId owner, int serial, int index) {
    Nonce seed() {
      return new Nonce(owner, serial);
    }

    ChainValue hashed(int times) {
      return new ChainValue(owner, serial, Wire.plus(index, times));
    }

    /** Whether hashing this value zero or more times gives the other. */
    boolean precedes(ChainValue other) {
      return seed().equals(other.seed()) && index <= other.index;
    }
  }

  /**
   * The name for bytes that derive from no node's random number. Anyone can make up further numbers
   * with this empty owner.
   */
  static final ChainValue NOISE = new ChainValue(new NodeId(""), 0, 0);

  /**
   * Only every eighth value of a hash chain is stored. Any other is found by hashing it until a
   * stored one turns up.
   */
  private static final int STRIDE = 8;

  private final Parameters parameters;
  private final KeyDirectory keys;
  private final Sha256 sha256;

  /** How far each hash chain is indexed. No node would accept a packet with a later value. */
  private final int depth;

  private final Set<Nonce> drawn = new HashSet<>();
  private final List<Nonce> unindexed = new ArrayList<>();
  private final Map<Bytes, ChainValue> elements = new HashMap<>();
  private final Map<Bytes, Nonce> routeIds = new HashMap<>();
  private final Map<List<Bytes>, Boolean> verified = new HashMap<>();

  ByteNames(Parameters parameters, Network network, long seed) {
    this.parameters = parameters;
    this.keys = new KeyDirectory(seed);
    this.sha256 = keys.keyringOf("").sha256();
    this.depth = 2 * (parameters.maxNodes() + network.nodes().size());
  }

  /**
   * Notes a random number that a node has drawn. Its hash chain is computed only once a name is
   * asked for.
   */
  void drawn(String owner, Enum<?> purpose, long serial) {
    Nonce nonce = new Nonce(new NodeId(owner), (int) serial);
    if (purpose != Secret.ORIGIN_CHAIN && drawn.add(nonce)) {
      unindexed.add(nonce);
    }
  }

  ChainValue element(Bytes hash) {
    index();
    Bytes value = hash;
    for (int steps = 0; steps < STRIDE; steps++) {
      ChainValue kept = elements.get(value);
      if (kept != null) {
        return kept.index() - steps <= depth ? kept.hashed(-steps) : NOISE;
      }
      value = sha256.hash(value, 1);
    }
    return NOISE;
  }

  Nonce routeId(Bytes routeId) {
    index();
    return routeIds.getOrDefault(routeId, NOISE.seed());
  }

  /** The frame's packet as its addressee reads it. */
  Message opened(Frame<Message> frame) {
    return frame
        .to()
        .map(
            to ->
                frame
                    .packet()
                    .ciphered(keysOf(to).cipherWith(frame.sender().text())::decrypt, parameters))
        .orElse(frame.packet());
  }

  /** Whether a packet discloses the true element of its originator's chain. */
  boolean isGenuineElement(Header header) {
    return header.serial() > 0
        && header.element().equals(originElement(header.originator(), header.serial()));
  }

  Bytes originElement(NodeId owner, int serial) {
    Keyring its = keysOf(owner);
    return its.sha256()
        .hash(
            Secret.ORIGIN_CHAIN.of(its, parameters.epoch(serial)),
            Math.floorMod(-serial, parameters.chainLength()));
  }

  /** The bytes that the originator would have signed. A request's limit is taken as 'max-nodes'. */
  byte[] signable(Message opened) {
    Header header = opened.header();
    return (header.isRequest() ? header.withLimit(parameters.maxNodes()) : header)
        .signed(opened.routeId(), parameters);
  }

  boolean isSigned(Message opened) {
    Header header = opened.header();
    byte[] signable = signable(opened);
    return verified.computeIfAbsent(
        List.of(Bytes.of(signable), header.signature()),
        key ->
            keysOf(header.originator())
                .verifies(header.originator().text(), signable, header.signature()));
  }

  boolean isAuthentic(Message opened) {
    return opened.isAuthentic(keysOf(opened.query().source()), opened.query().target(), parameters);
  }

  private void index() {
    for (Nonce nonce : unindexed) {
      Keyring owner = keysOf(nonce.owner());
      routeIds.put(Secret.ROUTE_ID.of(owner, nonce.serial()), nonce);
      Bytes value = Secret.COUNT_CHAIN.of(owner, nonce.serial());
      for (int index = 0; index < depth + STRIDE; index += STRIDE) {
        elements.put(value, new ChainValue(nonce.owner(), nonce.serial(), index));
        value = sha256.hash(value, STRIDE);
      }
    }
    unindexed.clear();
  }

  private Keyring keysOf(NodeId node) {
    return keys.keyringOf(node.text());
  }
}
