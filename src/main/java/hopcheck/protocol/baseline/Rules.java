package hopcheck.protocol.baseline;

import static hopcheck.protocol.baseline.Scheme.Check.HASH_CHAIN;
import static hopcheck.protocol.baseline.Scheme.Check.RELAY_SIGNATURE;
import static hopcheck.protocol.baseline.Scheme.Check.SIGNATURE;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Guard;
import hopcheck.node.Node;
import hopcheck.node.Trails;
import hopcheck.node.Wire;
import java.util.Optional;

/** How a scheme makes, checks and relays a packet. Requests and replies are treated alike. */
public record Rules(
    Scheme scheme,
    int maxNodes,
    SequenceRule sequenceRule,
    Optional<DelayOrdering> ordering,
    Checks checks) {

  public Node<Message> node(NodeId id, Keyring keys) {
    return scheme == Scheme.ARAN ? new AranNode(id, this, keys) : new AodvNode(id, this, keys);
  }

  /** Makes a packet. Each of a node's packets needs another serial, to get a new hash chain. */
  public Message originate(Message.Header header, int serial, NodeId self, Keyring keys) {
    boolean chained = scheme.has(HASH_CHAIN);
    Bytes seed = chained ? keys.random(HASH_CHAIN, serial, Sha256.DIGEST_BYTES) : Bytes.NONE;
    Bytes top = chained ? keys.sha256().hash(seed, maxHops()) : Bytes.NONE;
    Message message =
        new Message(scheme, header, top, Bytes.NONE, 0, seed, Bytes.NONE, Trails.from(self));
    return scheme.has(SIGNATURE) ? message.withSignature(keys.sign(message.signed())) : message;
  }

  /** Operator Verdict. */
  public Checks verdict(NodeId sender, Message message, Keyring keys) {
    return checks
        .require(
            Guard.MAX_NODES,
            () -> !scheme.counts() || (message.count() >= 0 && message.count() < maxHops()))
        .require(HASH_CHAIN, () -> !scheme.has(HASH_CHAIN) || isChained(message, keys))
        .require(SIGNATURE, () -> !scheme.has(SIGNATURE) || isSigned(message, keys))
        .require(
            RELAY_SIGNATURE,
            () -> !scheme.has(RELAY_SIGNATURE) || isCountersigned(sender, message, keys));
  }

  public boolean isChained(Message message, Keyring keys) {
    return keys.sha256().leads(message.hash(), maxHops() - message.count(), message.topHash());
  }

  /** The originator's own packet needs no second signature. */
  public boolean isCountersigned(NodeId sender, Message message, Keyring keys) {
    return sender.equals(message.originator())
        || keys.verifies(sender.text(), message.countersigned(), message.relaySignature());
  }

  public Message relay(Message message, NodeId self, Keyring keys) {
    return new Message(
        scheme,
        message.header(),
        message.topHash(),
        message.signature(),
        scheme.counts() ? Wire.plus(message.count(), 1) : 0,
        scheme.has(HASH_CHAIN) ? keys.sha256().hash(message.hash(), 1) : Bytes.NONE,
        countersign(message, keys),
        message.trails().then(self));
  }

  public Bytes countersign(Message message, Keyring keys) {
    return scheme.has(RELAY_SIGNATURE) ? keys.sign(message.countersigned()) : Bytes.NONE;
  }

  public boolean isSigned(Message message, Keyring keys) {
    return keys.verifies(message.originator().text(), message.signed(), message.signature());
  }

  public int maxHops() {
    return maxNodes - 1;
  }
}
