package hopcheck.harness.dvsrp;

import hopcheck.harness.Credentials;
import hopcheck.harness.PacketPaths;
import hopcheck.harness.Records;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Translates between the symbolic terms of TLA+ module DvSrp and the records by which traces and
 * scripts name them. A term with no such record is treated as random bytes.
 */
record DvSrpTerms(DvSrpSchema schema) implements Translation {
  private static final String COUNT = "count";
  private static final String ID = "id";
  private static final String DISCLOSED = "disclosed";

  /** The fields that signatures and MACs cover: TLA+ operator Covered, less the disclosed value. */
  private static final List<String> COVERED =
      List.of("kind", "source", "target", "query", "limit", "anchor", "element");

  @Override
  public boolean hasNegativeIntegers() {
    return false;
  }

  @Override
  public Value.Fields toModule(Value.Fields frame) {
    Value.Fields packet = frame.record("packet").keeping(name -> !name.equals(PacketPaths.FIELD));
    Value terms =
        packet.withParts((name, value) -> term(name, value).map(Value::ofPlain).orElse(value));
    return frame.with(
        "packet", ((Value.Fields) terms).with(DISCLOSED, Value.ofPlain(disclosed(packet))));
  }

  @Override
  public Value.Fields fromModule(Value.Fields frame) {
    Value.Fields given = frame.record("packet");
    Value.Fields packet =
        (Value.Fields) stateFromModule(given.keeping(name -> !name.equals(DISCLOSED)));
    if (disclosed(given).equals(Term.FORGED)
        || !disclosed(given).equals(Translation.term(given.get(DISCLOSED)))) {
      packet = packet.with("element", Value.of(0));
    }
    Value paths = frame.fields().getOrDefault(PacketPaths.FIELD, new Value.SetOf(Set.of()));
    return Translation.super
        .fromModule(frame)
        .with("packet", packet.has(ID) ? packet.with(PacketPaths.FIELD, paths) : packet);
  }

  @Override
  public Value stateFromModule(Value state) {
    return state.withParts(
        (name, value) ->
            switch (name) {
              case "hash", "anchor", ID, DvSrpSchema.SIGNATURE, DvSrpSchema.MAC ->
                  describe(name, Translation.term(value));
              default -> stateFromModule(value);
            });
  }

  private Optional<Term> term(String field, Value value) {
    return Optional.ofNullable(
        switch (field) {
          case "hash", "anchor" -> secret(COUNT, value).hashed(value.get("index").number());
          case ID -> secret(ID, value);
          case DvSrpSchema.SIGNATURE ->
              sealed(Term.Kind.SIGN, (Value.Fields) value, List.of(originator(value)), List.of(ID));
          case DvSrpSchema.MAC ->
              sealed(
                  Term.Kind.MAC,
                  (Value.Fields) value,
                  List.of(value.get("source").toString(), value.get("target").toString()),
                  List.of(DvSrpSchema.SIGNATURE, ID));
          default -> null;
        });
  }

  private static Term secret(String purpose, Value nonce) {
    String owner = nonce.get("owner").toString();
    long serial = nonce.get("serial").number();
    return owner.isEmpty()
        ? Term.noise(serial)
        : Term.of(Term.Kind.SECRET, List.of(owner), List.of(purpose, serial));
  }

  private Term sealed(
      Term.Kind kind, Value.Fields covered, List<String> owners, List<String> further) {
    if (!Credentials.isGenuine(covered)) {
      return Term.FORGED;
    }
    List<Object> body = new ArrayList<>();
    COVERED.forEach(
        name ->
            body.add(
                term(name, covered.get(name))
                    .<Object>map(made -> made)
                    .orElseGet(covered.get(name)::plain)));
    body.add(disclosed(covered));
    further.forEach(
        name ->
            body.add(
                covered.has(name) ? term(name, covered.get(name)).orElseThrow() : Term.FORGED));
    return Term.of(kind, owners, List.copyOf(body));
  }

  /**
   * The term of the origin chain's element that a packet names by number: TLA+ operator Element.
   */
  private Term disclosed(Value packet) {
    long serial = packet.get("element").number();
    long length = schema.parameters.chainLength();
    return serial < 1 || !schema.parameters.chained()
        ? Term.FORGED
        : Term.of(
                Term.Kind.SECRET,
                List.of(originator(packet)),
                List.of("origin", (serial - 1) / length))
            .hashed(Math.floorMod(-serial, length));
  }

  private static String originator(Value packet) {
    return packet.get(Credentials.isRequest(packet) ? "source" : "target").toString();
  }

  private Value describe(String field, Term term) {
    if (field.equals(ID)) {
      return nonce(ID, term);
    } else if (!field.equals(DvSrpSchema.SIGNATURE) && !field.equals(DvSrpSchema.MAC)) {
      return nonce(COUNT, term.root()).with("index", Value.of(term.steps()));
    }
    Value.Fields none = field.equals(DvSrpSchema.MAC) ? schema.noMac : schema.noSignature;
    List<String> names =
        Stream.concat(
                COVERED.stream(),
                field.equals(DvSrpSchema.MAC)
                    ? Stream.of(DISCLOSED, DvSrpSchema.SIGNATURE, ID)
                    : Stream.of(DISCLOSED, ID))
            .toList();
    if (!(term.body() instanceof List<?> body) || body.size() != names.size()) {
      return none;
    }
    Value covered =
        none.withParts(
            (name, blank) -> {
              Object item = body.get(names.indexOf(name));
              return blank instanceof Value.Fields
                  ? item instanceof Term inner ? describe(name, inner) : blank
                  : Value.ofPlain(item).getClass() == blank.getClass()
                      ? Value.ofPlain(item)
                      : blank;
            });
    return term(field, covered).equals(Optional.of(term)) ? covered : none;
  }

  private static Value.Fields nonce(String purpose, Term term) {
    if (term.kind() == Term.Kind.SECRET
        && term.body() instanceof List<?> body
        && body.size() == 2
        && body.get(0).equals(purpose)
        && body.get(1) instanceof Long serial) {
      return Records.describe(
          new ByteNames.Nonce(new NodeId(term.keys().get(0)), serial.intValue()));
    }
    return Records.describe(
        new ByteNames.Nonce(
            ByteNames.NOISE.owner(),
            term.kind() == Term.Kind.NOISE
                ? (int) term.serial()
                : (char) term.toString().hashCode()));
  }
}
