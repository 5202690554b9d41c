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
 * A packet that an adversary is editing. The edits say what it wants, and it gets what it can
 * compute.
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
   * Unless an edit names an element, one that the adversary cannot have gives way to the latest
   * disclosed.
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
   * The signature that fits, unless an edit names another signature. With none that fits, the old
   * bytes stay.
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

  /** The same for the authenticator. A packet that is made up has no old one. */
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

  /** Refuses an owner that is no node. The empty name is that of noise. */
  private ByteNames.Nonce nonce(Value value) {
    String owner = value.get("owner").toString();
    return new ByteNames.Nonce(
        owner.isEmpty() ? ByteNames.NOISE.owner() : schema.network.find(owner),
        (int) value.get("serial").number());
  }
}
