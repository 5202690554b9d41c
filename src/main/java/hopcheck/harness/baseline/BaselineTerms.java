package hopcheck.harness.baseline;

import hopcheck.harness.Credentials;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.protocol.baseline.Rules;
import hopcheck.protocol.baseline.Scheme;
import hopcheck.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Translates packets to and from the symbolic signatures and hashes of the TLA+ modules Aodv and
 * Aran. The Java's description only flags the invalid ones, which become meaningless terms.
 */
record BaselineTerms(Rules rules) implements Translation {
  private static final String FORGED = "forged";
  private static final Set<String> TERMS = Set.of("hash", "top", "signature", "countersignature");
  private static final Set<String> FLAGS =
      Set.of(FORGED, Baselines.UNCHAINED, Baselines.UNCOUNTERSIGNED);

  @Override
  public boolean hasNegativeIntegers() {
    return false;
  }

  @Override
  public Value.Fields toModule(Value.Fields frame) {
    Value.Fields given = frame.record("packet");
    Predicate<String> isSet = flag -> Value.of(true).equals(given.fields().get(flag));
    Map<String, Term> terms = new HashMap<>();
    Term seed =
        isSet.test(FORGED)
            ? Term.FORGED
            : Term.of(Term.Kind.SECRET, List.of(originator(given)), header(given));
    boolean chained = rules.scheme().has(Scheme.Check.HASH_CHAIN);
    Term top = chained ? seed.hashed(rules.maxHops()) : Term.FORGED;
    Term signature =
        isSet.test(FORGED) || !rules.scheme().has(Scheme.Check.SIGNATURE)
            ? Term.FORGED
            : signature(given, top);
    terms.put("signature", signature);
    if (rules.scheme().counts()) {
      terms.put("top", top);
      terms.put(
          "hash",
          !chained
              ? Term.FORGED
              : isSet.test(Baselines.UNCHAINED)
                  ? Term.noise(1)
                  : seed.hashed(Math.min(given.get("count").number(), rules.maxNodes())));
    } else {
      terms.put(
          "countersignature",
          isSet.test(Baselines.UNCOUNTERSIGNED) || !isRelayed(frame)
              ? Term.FORGED
              : signed(frame.get("sender").toString(), header(given), signature));
    }
    return frame.with(
        "packet",
        given
            .keeping(
                name -> !FLAGS.contains(name) && (rules.scheme().counts() || !name.equals("count")))
            .with((Value.Fields) Value.ofPlain(terms)));
  }

  @Override
  public Value.Fields fromModule(Value.Fields frame) {
    Value.Fields given = frame.record("packet");
    Function<String, Term> term =
        name -> given.has(name) ? Translation.term(given.get(name)) : Term.FORGED;
    Value.Fields packet =
        given
            .keeping(name -> !TERMS.contains(name))
            .with(
                FORGED,
                Value.of(
                    rules.scheme().has(Scheme.Check.SIGNATURE)
                        && !term.apply("signature").equals(signature(given, term.apply("top")))));
    if (rules.scheme().has(Scheme.Check.HASH_CHAIN)) {
      long left = rules.maxHops() - given.get("count").number();
      packet =
          packet.with(
              Baselines.UNCHAINED,
              Value.of(left > 0 && !term.apply("hash").hashed(left).equals(term.apply("top"))));
    } else if (!rules.scheme().counts()) {
      Term valid = signed(frame.get("sender").toString(), header(given), term.apply("signature"));
      packet =
          packet
              .with("count", Value.of(0))
              .with(
                  Baselines.UNCOUNTERSIGNED,
                  Value.of(isRelayed(frame) && !term.apply("countersignature").equals(valid)));
    }
    return Translation.super.fromModule(frame).with("packet", packet);
  }

  private static boolean isRelayed(Value frame) {
    return !frame.get("sender").toString().equals(originator(frame.get("packet")));
  }

  private static String originator(Value packet) {
    return packet.get(Credentials.isRequest(packet) ? "source" : "target").toString();
  }

  /** The fields that the originator signs: TLA+ operator Header. */
  private List<Object> header(Value packet) {
    boolean answersAny = rules.scheme().counts() && !Credentials.isRequest(packet);
    return Stream.of("kind", "source", "target", "query", "sequence", "wanted")
        .limit(rules.scheme().counts() ? 6 : 5)
        .map(
            name ->
                answersAny && (name.equals("query") || name.equals("wanted"))
                    ? (Object) 0L
                    : packet.get(name).plain())
        .toList();
  }

  private Term signature(Value packet, Term top) {
    return rules.scheme().counts()
        ? signed(originator(packet), header(packet), top)
        : Term.of(Term.Kind.SIGN, List.of(originator(packet)), header(packet));
  }

  private static Term signed(String signer, List<Object> header, Term last) {
    return Term.of(
        Term.Kind.SIGN, List.of(signer), Stream.concat(header.stream(), Stream.of(last)).toList());
  }
}
