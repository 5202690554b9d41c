package hopcheck.protocol.baseline;

import static hopcheck.protocol.baseline.Scheme.Check.HASH_CHAIN;
import static hopcheck.protocol.baseline.Scheme.Check.RELAY_SIGNATURE;
import static hopcheck.protocol.baseline.Scheme.Check.SIGNATURE;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.crypto.Sha256;
import hopcheck.network.NodeId;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import hopcheck.text.Words;
import java.util.Optional;
import java.util.Set;

/** How a scheme makes, checks and relays a packet. Requests and replies are treated alike. */
record Rules(Scheme scheme, int maxNodes, Set<Scheme.Check> without) {
  Message originate(PacketKind kind, Query query, int sequence, NodeId self, Keyring keys) {
    boolean chained = scheme.has(HASH_CHAIN);
    Bytes seed = chained ? keys.random(HASH_CHAIN, sequence, Sha256.DIGEST_BYTES) : Bytes.NONE;
    Bytes top = chained ? keys.sha256().hash(seed, maxHops()) : Bytes.NONE;
    Message message =
        new Message(kind, query, sequence, top, Bytes.NONE, 0, seed, Bytes.NONE, Trails.from(self));
    return scheme.has(SIGNATURE) ? message.withSignature(keys.sign(message.signed())) : message;
  }

  Optional<String> verdict(NodeId sender, Message message, Keyring keys) {
    if (scheme.counts() && message.count() >= maxHops()) {
      return Optional.of(HopCounts.TOO_LONG);
    } else if (makes(HASH_CHAIN)
        && !keys.sha256().leads(message.hash(), maxHops() - message.count(), message.topHash())) {
      return Optional.of(Words.of(HASH_CHAIN));
    } else if (makes(SIGNATURE) && !isSigned(message, keys)) {
      return Optional.of(Words.of(SIGNATURE));
    } else if (makes(RELAY_SIGNATURE)
        && !sender.equals(message.originator())
        && !keys.verifies(sender.text(), message.countersigned(), message.relaySignature())) {
      return Optional.of(Words.of(RELAY_SIGNATURE));
    }
    return Optional.empty();
  }

  Message relay(Message message, NodeId self, Keyring keys) {
    return new Message(
        message.kind(),
        message.query(),
        message.sequence(),
        message.topHash(),
        message.signature(),
        scheme.counts() ? HopCounts.plus(message.count(), 1) : 0,
        scheme.has(HASH_CHAIN) ? keys.sha256().hash(message.hash(), 1) : Bytes.NONE,
        countersign(message, keys),
        message.trails().then(self));
  }

  Bytes countersign(Message message, Keyring keys) {
    return scheme.has(RELAY_SIGNATURE) ? keys.sign(message.countersigned()) : Bytes.NONE;
  }

  boolean isSigned(Message message, Keyring keys) {
    return keys.verifies(message.originator().text(), message.signed(), message.signature());
  }

  int maxHops() {
    return maxNodes - 1;
  }

  private boolean makes(Scheme.Check check) {
    return scheme.has(check) && !without.contains(check);
  }
}
