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
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import hopcheck.node.Wire;

/** How a scheme makes, checks and relays a packet. Requests and replies are treated alike. */
public record Rules(Scheme scheme, int maxNodes, Checks checks) {
  public Message originate(PacketKind kind, Query query, int sequence, NodeId self, Keyring keys) {
    boolean chained = scheme.has(HASH_CHAIN);
    Bytes seed = chained ? keys.random(HASH_CHAIN, sequence, Sha256.DIGEST_BYTES) : Bytes.NONE;
    Bytes top = chained ? keys.sha256().hash(seed, maxHops()) : Bytes.NONE;
    Message message =
        new Message(kind, query, sequence, top, Bytes.NONE, 0, seed, Bytes.NONE, Trails.from(self));
    return scheme.has(SIGNATURE) ? message.withSignature(keys.sign(message.signed())) : message;
  }

  public Checks verdict(NodeId sender, Message message, Keyring keys) {
    int left = maxHops() - message.count();
    boolean relayed = scheme.has(RELAY_SIGNATURE) && !sender.equals(message.originator());
    return checks
        .require(Guard.MAX_NODES, () -> !scheme.counts() || left > 0)
        .require(
            HASH_CHAIN,
            () ->
                !scheme.has(HASH_CHAIN)
                    || keys.sha256().leads(message.hash(), left, message.topHash()))
        .require(SIGNATURE, () -> !scheme.has(SIGNATURE) || isSigned(message, keys))
        .require(
            RELAY_SIGNATURE,
            () ->
                !relayed
                    || keys.verifies(
                        sender.text(), message.countersigned(), message.relaySignature()));
  }

  public Message relay(Message message, NodeId self, Keyring keys) {
    return new Message(
        message.kind(),
        message.query(),
        message.sequence(),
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

  int maxHops() {
    return maxNodes - 1;
  }
}
