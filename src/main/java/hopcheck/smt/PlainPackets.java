package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Integers;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.Arc;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Conditions that make the adversaries' frames in a run easier to read. {@link Problem} meets as
 * many of them as it can.
 */
final class PlainPackets {
  private final Runs runs;
  private final long unit;

  /**
   * Ever larger sets of numbers that read well: the links' metrics, then powers of ten, then those
   * with one digit.
   */
  private final List<Set<Long>> round = new ArrayList<>();

  PlainPackets(Runs runs) {
    this.runs = runs;
    this.unit = runs.setup.metrics().unit();
    Set<Long> numbers = new TreeSet<>();
    runs.choices.forEach(
        choice ->
            choice.network().arcs().keySet().stream()
                .filter(arc -> runs.instance.active().contains(arc.from()))
                .forEach(arc -> numbers.add(choice.metrics().actual(arc))));
    if (!runs.setup.outline().readsMetrics()) {
      numbers.addAll(List.of(1L, 2L));
    }
    round.add(new TreeSet<>(numbers));
    for (int most : List.of(1, 9)) {
      for (long power = most == 1 ? unit : Math.max(1, unit / 10);
          power <= 10_000 * unit;
          power *= 10) {
        for (int digit = -most; digit <= most; digit++) {
          numbers.add(digit * power);
        }
      }
      round.add(new TreeSet<>(numbers));
    }
  }

  /**
   * The conditions, most important first: well-typed packets, few frames from adversaries, and then
   * simple contents. The Java cuts the needless steps of correct nodes.
   */
  List<Formula> preferences() {
    List<Formula> preferences = new ArrayList<>(List.of(areWellTyped()));
    // A node uses its frames in order, so try to drop its last frame first.
    List<FrameSlot> frames = adversaries();
    Collections.reverse(frames);
    frames.forEach(frame -> preferences.add(not(frame.happens)));
    frames.forEach(
        frame ->
            preferences(frame)
                .forEach(condition -> preferences.add(frame.happens.implies(condition))));
    preferences.removeIf(Formula::isConstant);
    return preferences;
  }

  /**
   * The adversaries' packets can be expressed in a built-in protocol's Java: their numbers fit its
   * fields, and each term is noise or stems from one that a correct node sent in that field. The
   * rule on terms does not apply to a packet that starts the adversary's own query.
   */
  Formula areWellTyped() {
    long longest =
        2
            * runs.setup.settings().values().stream()
                .filter(Long.class::isInstance)
                .mapToLong(Long.class::cast)
                .reduce(runs.setup.module().largestInteger(), Math::max);
    boolean signed = runs.instance.scenario().deploy().translation().hasNegativeIntegers();
    return forAll(
        adversaries(),
        frame ->
            frame.happens.implies(
                and(
                    isWithin(frame.packet.get("query"), 1, runs.queries.all().size()),
                    all(
                        itemsOf(frame.packet, Type.Base.INT),
                        n -> isWithin(n, signed ? -(1L << 30) * unit : 0, (1L << 30) * unit)),
                    or(
                        startsItsOwnQuery(frame),
                        forAll(
                            frame.packet.fields().keySet(),
                            field -> {
                              if (!frame.packet.get(field).isA(Type.TERM)) {
                                return TRUE;
                              }
                              Formula term = runs.symbols.term(frame.packet.get(field));
                              return and(
                                  Symbols.steps(term).atMost(longest),
                                  or(
                                      Symbols.root(term).isMadeBy(Constructor.NOISE),
                                      isFromACorrectNode(
                                          frame,
                                          field,
                                          other ->
                                              Symbols.root(runs.symbols.term(other))
                                                  .is(Symbols.root(term)))));
                            })))));
  }

  /** Each term that an adversary cannot make is in a field in which a correct node has sent it. */
  Formula keepTermsInTheirFields() {
    return forAll(
        adversaries(),
        frame ->
            forAll(
                frame.packet.fields().keySet(),
                field -> {
                  if (!frame.packet.get(field).isA(Type.TERM)) {
                    return TRUE;
                  }
                  Formula root = Symbols.root(runs.symbols.term(frame.packet.get(field)));
                  return and(frame.happens, root.isMadeBy(Constructor.SEAL))
                      .implies(
                          or(
                              runs.symbols.hasKeyFor(
                                  root, owner -> runs.holdsKeyOf(frame.node, owner)),
                              exists(
                                  runs.transmissions,
                                  other ->
                                      runs.isCorrect(other.node)
                                              && other.packet.fields().containsKey(field)
                                              && other.packet.get(field).isA(Type.TERM)
                                          ? and(
                                              other.happensBefore(frame.time),
                                              Symbols.root(
                                                      runs.symbols.term(other.packet.get(field)))
                                                  .is(root))
                                          : FALSE)));
                }));
  }

  private Formula startsItsOwnQuery(FrameSlot frame) {
    if (!runs.instance.madeUpQuery()) {
      return FALSE;
    }
    Fields query =
        new Fields(
            Map.of(
                "source",
                Val.of(frame.node),
                "target",
                frame.packet.get("target"),
                "query",
                frame.packet.get("query")));
    return exists(
        Steps.tried(() -> runs.evaluation.start(Val.of(Set.of()), query))
            .map(Reaction::sends)
            .orElse(List.of()),
        send -> and(send.when(), runs.evaluation.equal(send.packet(), frame.packet)));
  }

  /** Preferences for small, round link metrics, where the solver chooses those. */
  List<Formula> roundMetrics() {
    Collection<Formula> metrics = runs.links.metrics.values();
    return Stream.of(
            Formula.forAll(metrics, metric -> metric.atMost(1000 * unit)),
            Formula.forAll(metrics, metric -> exists(20, n -> metric.is((n + 1) * unit))),
            Formula.forAll(
                metrics, metric -> exists(100, n -> metric.is((n + 1) * Math.max(1, unit / 100)))))
        .toList();
  }

  private static Formula isWithin(Val number, long least, long most) {
    return and(not(Integers.formula(number).below(least)), Integers.formula(number).atMost(most));
  }

  /** An earlier frame of a correct node's has a value in this field that meets a condition. */
  private Formula isFromACorrectNode(
      FrameSlot frame, String field, Function<Val, Formula> condition) {
    return exists(
        runs.transmissions,
        other ->
            runs.isCorrect(other.node) && other.kind.equals(frame.kind)
                ? and(other.happensBefore(frame.time), condition.apply(other.packet.get(field)))
                : FALSE);
  }

  private List<FrameSlot> adversaries() {
    return runs.transmissions.stream()
        .filter(frame -> !runs.isCorrect(frame.node))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /**
   * The preferences for one frame, most important first. It bears its sender's own name, and goes
   * to all in range or to a real node. Then come numbers that TLC can hold, short lists, real
   * names, terms that are passed on or else noise, and round numbers.
   */
  private List<Formula> preferences(FrameSlot frame) {
    List<Formula> preferences =
        new ArrayList<>(List.of(frame.sender.is(runs.names.of(frame.node))));
    frame.audience.forEach(
        (v, reached) ->
            preferences.add(
                runs.links
                    .upBetween(new Arc(frame.node, v), frame.time, frame.time)
                    .implies(reached)));
    preferences.add(frame.isBroadcast() ? TRUE : runs.names.isNode(frame.to));

    List<Member<Val>> numbers = itemsOf(frame.packet, Type.Base.INT);
    for (long limit : List.of((1L << 24) * unit, 10_000 * unit)) {
      preferences.add(
          all(
              numbers,
              n -> Integers.formula(n).isWithin(Sort.INTEGER.of(limit), Sort.INTEGER.of(0))));
    }
    for (int place = runs.room() - 1; place >= 0; place--) {
      for (Val value : frame.packet.fields().values()) {
        preferences.add(value instanceof Val.Sequence list ? not(list.has(place)) : TRUE);
      }
    }
    preferences.add(
        all(
            itemsOf(frame.packet, Type.Base.NAME),
            name -> runs.names.isNode(runs.symbols.name(name))));
    preferences.add(all(numbers, n -> not(Integers.formula(n).below(0))));
    frame
        .packet
        .fields()
        .forEach(
            (field, value) -> {
              Formula passedOn =
                  value.isA(Type.TERM)
                      ? isFromACorrectNode(
                          frame, field, other -> runs.evaluation.equal(value, other))
                      : FALSE;
              preferences.add(passedOn);
              runs.derivations
                  .termsIn(value)
                  .forEach(
                      held ->
                          preferences.add(
                              held.when()
                                  .implies(or(passedOn, held.term().isMadeBy(Constructor.NOISE)))));
            });
    round.forEach(
        values ->
            numbers.forEach(
                n ->
                    preferences.add(
                        n.when().implies(exists(values, Integers.formula(n.value())::is)))));
    return preferences;
  }

  private static Formula all(List<Member<Val>> items, Function<Val, Formula> condition) {
    return forAll(items, item -> item.when().implies(condition.apply(item.value())));
  }

  /** The values of one type in a packet, apart from its source, target and query number. */
  private static List<Member<Val>> itemsOf(Fields packet, Type.Base type) {
    List<Member<Val>> items = new ArrayList<>();
    packet
        .fields()
        .forEach(
            (field, value) -> {
              Val.Sequence list =
                  value instanceof Val.Sequence given ? given : new Val.Sequence(List.of(value));
              for (int i = 0;
                  i < list.items().size()
                      && list.items().get(i).isA(type)
                      && !ProtocolModule.QUERY.containsKey(field);
                  i++) {
                items.add(new Member<>(list.has(i), list.items().get(i)));
              }
            });
    return items;
  }
}
