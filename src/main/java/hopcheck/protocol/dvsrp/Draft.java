package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.Edit;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trails;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A packet on an adversary's bench: the edits say what it wants, and it gets what it can make. */
final class Draft {
  private final Knowledge knowledge;
  private final Symbols symbols;
  private final Options options;
  private final Keyring keys;
  private final Message original;
  private final PacketKind kind;
  private Query query;
  private int count;
  private int limit;
  private int serial;
  private Bytes anchor;
  private Bytes hash;
  private Bytes routeId;
  private final Map<String, Edit> edited = new HashMap<>();

  Draft(Message message, Knowledge knowledge, Symbols symbols, Options options, Keyring keys) {
    this.knowledge = knowledge;
    this.symbols = symbols;
    this.options = options;
    this.keys = keys;
    kind = message.kind();
    query = message.query();
    count = message.count();
    limit = message.header().limit();
    serial = message.header().serial();
    anchor = message.header().anchor();
    hash = message.hash();
    routeId = message.routeId();
    original = message;
  }

  void apply(Edit edit) {
    edited.put(HopCounts.FIELDS.contains(edit.field()) ? "count" : edit.field(), edit);
    switch (edit.field()) {
      case "count", "shorten", "inflate" -> count = HopCounts.edited(count, edit);
      case "limit" -> limit = edit.number();
      case "chain" -> edit.require("own");
      case "anchor" -> anchor = knowledge.hash(element(edit)).orElse(anchor);
      case "hash" -> hash = knowledge.hash(element(edit)).orElse(hash);
      case "element" -> serial = edit.number();
      case "route-id" -> routeId = knowledge.routeId(nonce(ofReply(edit), 2)).orElse(routeId);
      case Trails.OLD_EDIT -> ofReply(edit);
      case Covered.SIGNATURE,
          Covered.MAC -> { // These come last, as they depend on the other fields.
      }
      default -> query = query.edited(edit);
    }
  }

  Message finish() {
    if (edited.containsKey("chain")) {
      anchor = knowledge.ownHash(limit);
    }
    if (!edited.containsKey("hash")
        && !Collections.disjoint(edited.keySet(), Set.of("count", "limit", "chain", "anchor"))) {
      hash = knowledge.hash(symbols.element(anchor).hashed(count - limit)).orElse(hash);
    }
    Header header = withElement();
    header = header.withSignature(signature(header));
    header = header.withMac(mac(header));
    return message(header);
  }

  private Message message(Header header) {
    return new Message(header, count, hash, routeId, original.trails());
  }

  /** Unless an edit names one, an element that it cannot have gives way to the latest disclosed. */
  private Header withElement() {
    if (!options.chained()) {
      return new Header(kind, query, limit, anchor, 0, Bytes.NONE, Bytes.NONE, Bytes.NONE);
    }
    NodeId owner = query.originator(kind);
    if (!edited.containsKey("element") && knowledge.element(owner, serial).isEmpty()) {
      serial = knowledge.latestSerial(owner);
    }
    Bytes element = knowledge.element(owner, serial).orElse(knowledge.ownHash(0));
    return new Header(
        kind, query, limit, anchor, Math.max(1, serial), element, Bytes.NONE, Bytes.NONE);
  }

  /** Operator Sealed, unless an edit names another. With nothing better, the old bytes stay. */
  private Bytes signature(Header header) {
    Edit edit = edited.get(Covered.SIGNATURE);
    if (edit != null) {
      return knowledge.signatures().named(edit).orElseGet(() -> noSignature(options, keys));
    }
    return Optional.of(message(header))
        .filter(unsigned -> !options.chained() || symbols.isGenuineElement(header))
        .flatMap(knowledge::signature)
        .orElse(original.header().signature());
  }

  /** None where an element may do, and else a real signature on something else. */
  static Bytes noSignature(Options options, Keyring keys) {
    return options.chained() ? Bytes.NONE : keys.sign(new byte[0]);
  }

  /** A false one is a real HMAC, under a key that no two nodes share. */
  private Bytes mac(Header header) {
    Edit edit = edited.get(Covered.MAC);
    Optional<Bytes> old = Optional.of(original.header().mac()).filter(mac -> mac.length() > 0);
    return (edit != null
            ? knowledge.macs().named(edit)
            : knowledge.mac(message(header)).or(() -> old))
        .orElseGet(() -> keys.sharedWith("").authenticate(header.authenticated(routeId, options)));
  }

  private Edit ofReply(Edit edit) {
    if (kind.broadcast()) {
      throw new BadValue("only a reply has a '" + edit.field() + "'");
    }
    return edit;
  }

  private Symbols.Element element(Edit edit) {
    return new Symbols.Element(
        nonce(edit, 3), Edit.of(edit.field(), edit.values().get(2)).number());
  }

  private Symbols.Nonce nonce(Edit edit, int values) {
    if (edit.values().size() != values) {
      throw new BadValue(
          "'" + edit.field() + "' takes a node's id and " + Words.count(values - 1L, "number"));
    }
    return new Symbols.Nonce(
        symbols.owner(edit.values().get(0)), Edit.of(edit.field(), edit.values().get(1)).number());
  }
}
