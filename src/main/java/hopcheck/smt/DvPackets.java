package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Value;
import hopcheck.node.PacketKind;
import hopcheck.smt.DvPacket.Element;
import hopcheck.smt.DvPacket.Mac;
import hopcheck.smt.DvPacket.Signature;
import java.util.List;
import java.util.Map;

/** Builds the terms for DV-SRP's packets and credentials, and reads them from a solution. */
final class DvPackets {
  /** For counts, limits and indices. An adversary's go up to twice max-nodes, and sums must fit. */
  final Sort numbers;

  final Sort serials;

  private final Names names;
  private final Queries queries;
  private final boolean hardened;
  private final boolean chained;
  private final Element noId;

  DvPackets(DvSrp model, int mostSerials) {
    this.names = model.names;
    this.queries = model.queries;
    this.hardened = model.isHardened();
    this.chained = model.chained;
    this.numbers = Sort.upTo(6L * model.maxNodes);
    this.serials = Sort.upTo(mostSerials);
    this.noId = element(names.sort().of(0), serials.of(0), 0);
  }

  Element element(Formula owner, Formula serial, long index) {
    return new Element(owner, serial, numbers.of(index));
  }

  /** Operators Request and Reply: a packet as its source or target first sends it. */
  DvPacket originated(
      PacketKind kind, Formula query, Formula owner, Formula serial, Formula limit, Formula signs) {
    Signature none = new Signature(FALSE, FALSE, query, limit, noId, serial);
    DvPacket bare =
        new DvPacket(
            query,
            numbers.of(1),
            limit,
            element(owner, serial, 1),
            new Element(owner, serial, limit),
            chained ? serial : serials.of(0),
            none,
            new Mac(none, none, noId),
            kind.broadcast() ? noId : element(owner, serial, 0));
    DvPacket signed = bare.with(signature(kind, bare).onlyIf(signs), bare.mac());
    return signed.with(signed.signature(), mac(kind, signed));
  }

  /** Operator Signature: the originator's valid signature on a packet. */
  Signature signature(PacketKind kind, DvPacket p) {
    return new Signature(
        TRUE, Formula.of(kind.broadcast()), p.query(), p.limit(), p.anchor(), p.element());
  }

  /**
   * Operator Mac: a packet's valid authenticator. Only in the hardened variant does it cover a
   * request's hop limit and a reply's route identifier.
   */
  Mac mac(PacketKind kind, DvPacket p) {
    Formula limit = hardened || !kind.broadcast() ? p.limit() : numbers.of(0);
    return new Mac(
        new Signature(
            TRUE, Formula.of(kind.broadcast()), p.query(), limit, p.anchor(), p.element()),
        p.signature(),
        hardened && !kind.broadcast() ? p.id() : noId);
  }

  Formula isSigned(Transmission<DvPacket> frame) {
    return frame.packet.signature().is(signature(frame.kind, frame.packet));
  }

  Formula isAuthentic(PacketKind kind, DvPacket p) {
    return p.mac().is(mac(kind, p));
  }

  /** Operator Originator: the source of a request, or the target of a reply. */
  Formula originator(Formula isRequest, Formula query) {
    return isRequest.then(queries.source(query), queries.target(query));
  }

  Formula originator(Transmission<DvPacket> frame) {
    return originator(Formula.of(frame.isRequest()), frame.packet.query());
  }

  DvPacket unknown(String name, PacketKind kind, Formula query) {
    return new DvPacket(
        query,
        numbers.unknown(name + ".count"),
        numbers.unknown(name + ".limit"),
        unknownElement(name + ".hash"),
        unknownElement(name + ".anchor"),
        unknownSerial(name + ".element"),
        unknownSignature(name + ".signature"),
        new Mac(
            unknownSignature(name + ".mac"),
            unknownSignature(name + ".mac.signature"),
            hardened ? unknownId(name + ".mac.id") : noId),
        kind.broadcast() ? noId : unknownId(name + ".id"));
  }

  /** Every name and query in a packet's credentials is one that exists. */
  Formula isWellTyped(DvPacket p) {
    return and(
        names.isName(p.mac().id().owner()),
        Formula.forAll(
            List.of(p.signature(), p.mac().header(), p.mac().signature()),
            s -> and(s.query().below(queries.all().size()), names.isName(s.anchor().owner()))));
  }

  Value.Fields describe(PacketKind kind, DvPacket p, Solution solution) {
    Value.Fields mac =
        describe(p.mac().header(), solution)
            .with("signature", describe(p.mac().signature(), solution))
            .with("id", describeId(p.mac().id(), solution));
    boolean coversId = hardened && !solution.satisfies(p.mac().header().isRequest());
    Value.Fields packet =
        describe(signature(kind, p), solution)
            .with("count", Value.of(solution.valueOf(p.count())))
            .with("hash", describe(p.hash(), solution))
            .with("signature", describe(p.signature(), solution))
            .with("mac", coversId ? mac : mac.with("id", nonce("", 0)));
    return kind.broadcast() ? packet : packet.with("id", describeId(p.id(), solution));
  }

  private Value.Fields describe(Signature s, Solution solution) {
    if (!solution.satisfies(s.genuine())) {
      Value zero = Value.of(0);
      Value blank = Value.of("");
      return Value.fields(
          Map.of(
              "kind", blank,
              "source", blank,
              "target", blank,
              "query", zero,
              "limit", zero,
              "anchor", nonce("", 0).with("index", zero),
              "element", zero));
    }
    PacketKind kind = solution.satisfies(s.isRequest()) ? PacketKind.REQUEST : PacketKind.REPLY;
    return queries
        .describe(s.query(), solution)
        .with("kind", Value.of(kind.name()))
        .with("limit", Value.of(solution.valueOf(s.limit())))
        .with("anchor", describe(s.anchor(), solution))
        .with("element", Value.of(solution.valueOf(s.element())));
  }

  private Value describe(Element x, Solution solution) {
    return describeId(x, solution).with("index", Value.of(solution.valueOf(x.index())));
  }

  private Value.Fields describeId(Element x, Solution solution) {
    return nonce(names.read(x.owner(), solution).text(), solution.valueOf(x.serial()));
  }

  private static Value.Fields nonce(String owner, long serial) {
    return Value.fields(Map.of("owner", Value.of(owner), "serial", Value.of(serial)));
  }

  private Formula unknownSerial(String name) {
    return chained ? serials.unknown(name) : serials.of(0);
  }

  private Element unknownId(String name) {
    return element(names.sort().unknown(name + ".owner"), serials.unknown(name + ".serial"), 0);
  }

  private Element unknownElement(String name) {
    return unknownId(name).hashed(numbers.unknown(name + ".index"));
  }

  private Signature unknownSignature(String name) {
    return new Signature(
        Sort.BOOLEAN.unknown(name + ".genuine"),
        Sort.BOOLEAN.unknown(name + ".rreq"),
        queries.sort().unknown(name + ".query"),
        numbers.unknown(name + ".limit"),
        unknownElement(name + ".anchor"),
        unknownSerial(name + ".element"));
  }
}
