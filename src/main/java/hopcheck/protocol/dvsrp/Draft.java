package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.protocol.Counting;
import hopcheck.protocol.Edit;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Trail;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A packet on an adversary's bench: the edits say what it wants, and it gets what it can make. */
final class Draft {
  private final Knowledge knowledge;
  private final Symbols symbols;
  private final Options options;
  private final Keyring keys;
  private final PacketKind kind;
  private Query query;
  private int count;
  private int limit;
  private int serial;
  private Bytes anchor;
  private Bytes hash;
  private Bytes routeId;
  private List<NodeId> path;
  private final Set<String> edited = new HashSet<>();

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
    path = message.trail().nodes();
  }

  void apply(Edit edit) {
    edited.add(Counting.FIELDS.contains(edit.field()) ? "count" : edit.field());
    switch (edit.field()) {
      case "count", "shorten", "inflate" -> count = Counting.edited(count, edit);
      case "limit" -> limit = edit.number();
      case "chain" -> edit.require("own");
      case "anchor" -> anchor = knowledge.hash(element(edit)).orElse(anchor);
      case "hash" -> hash = knowledge.hash(element(edit)).orElse(hash);
      case "element" -> serial = edit.number();
      case "route-id" -> routeId = knowledge.routeId(nonce(ofReply(edit), 2)).orElse(routeId);
      case "path" -> path = ofReply(edit).nodes();
      case "signature", "mac" -> edit.require("forged");
      default -> query = query.edited(edit);
    }
  }

  Message finish() {
    if (edited.contains("chain")) {
      anchor = knowledge.ownHash(limit);
    }
    if (!edited.contains("hash")
        && !Collections.disjoint(edited, Set.of("count", "limit", "chain", "anchor"))) {
      hash = knowledge.hash(symbols.element(anchor).hashed(count - limit)).orElse(hash);
    }
    Header header = withElement();
    header = header.withSignature(signature(header));
    header = header.withMac(mac(header));
    Trail trail =
        kind.broadcast()
            ? Trail.from(query.source())
            : Trail.choose(knowledge.trails(anchor, hash), path);
    return new Message(header, count, hash, routeId, trail);
  }

  /** Unless an edit names one, an element that it cannot have gives way to the latest disclosed. */
  private Header withElement() {
    if (!options.chained()) {
      return new Header(kind, query, limit, anchor, 0, Bytes.NONE, Bytes.NONE, Bytes.NONE);
    }
    NodeId owner = query.originator(kind);
    if (!edited.contains("element") && knowledge.element(owner, serial).isEmpty()) {
      serial = knowledge.latestSerial(owner);
    }
    Bytes element = knowledge.element(owner, serial).orElse(knowledge.ownHash(0));
    return new Header(
        kind, query, limit, anchor, Math.max(1, serial), element, Bytes.NONE, Bytes.NONE);
  }

  /**
   * With no true signature at hand: none where an element may do, and else a real but wrong one.
   */
  private Bytes signature(Header header) {
    boolean signable =
        !edited.contains("signature") && (!options.chained() || symbols.isGenuineElement(header));
    return (signable ? knowledge.signature(header) : Optional.<Bytes>empty())
        .orElseGet(() -> options.chained() ? Bytes.NONE : keys.sign(anchor.toArray()));
  }

  /** A false one is a real HMAC, under a key that no two nodes share. */
  private Bytes mac(Header header) {
    return (edited.contains("mac") ? Optional.<Bytes>empty() : knowledge.mac(header, routeId))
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
