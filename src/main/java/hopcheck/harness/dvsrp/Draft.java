package hopcheck.harness.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.harness.Edit;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.dvsrp.Header;
import hopcheck.protocol.dvsrp.Message;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A packet that an adversary is editing. An edit that asks for bytes which the adversary cannot
 * compute does not get them.
 */
record Draft(Message original, List<Edit> edits, HeardBytes knowledge, DvSrpSchema schema) {
  Message finish() {
    Value.Fields wanted = schema.apply(schema.describeUnsigned(original), edits);
    int count = (int) wanted.get("count").number();
    int limit = (int) wanted.get("limit").number();
    Bytes anchor =
        edit("anchor")
            .flatMap(e -> knowledge.hash(element(wanted.get("anchor"))))
            .orElse(original.header().anchor());
    if (edit("chain").filter(chain -> chain.require("own")).isPresent()) {
      anchor = knowledge.ownHash(limit);
    }
    // Unless an edit names a hash, a changed count or chain gets the hash that fits it.
    Optional<ByteNames.ChainValue> hash = edit("hash").map(e -> element(wanted.get("hash")));
    if (hash.isEmpty()
        && Stream.of("count", "shorten", "inflate", "limit", "chain", "anchor")
            .anyMatch(name -> edit(name).isPresent())) {
      hash = Optional.of(schema.symbols.element(anchor).hashed(count - limit));
    }
    Bytes routeId =
        edit("route-id")
            .flatMap(e -> knowledge.routeId(nonce(wanted.get("id"))))
            .orElse(original.routeId());
    Message packet =
        new Message(
            header(wanted.query(), limit, anchor),
            count,
            hash.flatMap(knowledge::hash).orElse(original.hash()),
            routeId,
            original.trails());
    packet = packet.with(packet.header().withSignature(signature(packet)));
    return packet.with(packet.header().withMac(mac(packet)));
  }

  /**
   * Builds the header. Unless an edit names an element of the origin chain, one that the adversary
   * does not know is replaced by the latest that has been disclosed.
   */
  private Header header(Query query, int limit, Bytes anchor) {
    PacketKind kind = original.kind();
    if (!schema.parameters.chained()) {
      return new Header(kind, query, limit, anchor, 0, Bytes.NONE, Bytes.NONE, Bytes.NONE);
    }
    NodeId owner = query.originator(kind);
    int old = original.header().serial();
    int serial =
        edit("element")
            .map(Edit::number)
            .orElseGet(
                () ->
                    knowledge.element(owner, old).isPresent()
                        ? old
                        : knowledge.latestSerial(owner));
    Bytes element = knowledge.element(owner, serial).orElse(knowledge.ownHash(0));
    return new Header(
        kind, query, limit, anchor, Math.max(1, serial), element, Bytes.NONE, Bytes.NONE);
  }

  /**
   * The signature that an edit names, or else the valid one if the adversary has it, or else the
   * packet's old one.
   */
  private Bytes signature(Message packet) {
    Optional<Edit> named = edit(DvSrpSchema.SIGNATURE);
    if (named.isPresent()) {
      return knowledge.signatures().named(named.get()).orElseGet(knowledge::falseSignature);
    }
    boolean signable =
        !schema.parameters.chained() || schema.symbols.isGenuineElement(packet.header());
    return (signable ? knowledge.signature(packet) : Optional.<Bytes>empty())
        .orElse(original.header().signature());
  }

  /** Chooses the MAC in the same way as the signature. With no old one, it makes a false one. */
  private Bytes mac(Message packet) {
    Optional<Edit> named = edit(DvSrpSchema.MAC);
    Optional<Bytes> old = Optional.of(original.header().mac()).filter(mac -> mac.length() > 0);
    return (named.isPresent()
            ? knowledge.macs().named(named.get())
            : knowledge.mac(packet).or(() -> old))
        .orElseGet(() -> knowledge.falseMac(packet));
  }

  private Optional<Edit> edit(String field) {
    return Edit.find(edits, field);
  }

  private ByteNames.ChainValue element(Value value) {
    ByteNames.Nonce seed = nonce(value);
    return new ByteNames.ChainValue(seed.owner(), seed.serial(), (int) value.get("index").number());
  }

  /** Reads a random number's name. Its owner must be a node, or empty for made-up bytes. */
  private ByteNames.Nonce nonce(Value value) {
    String owner = value.get("owner").toString();
    return new ByteNames.Nonce(
        owner.isEmpty() ? ByteNames.NOISE.owner() : schema.network.find(owner),
        (int) value.get("serial").number());
  }
}
