package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.module.Val.Member;
import hopcheck.module.Val.Sequence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.LongStream;

/** The operators of module Sequences, for sequences whose length may be unknown. */
final class Sequences {
  private static final String TEST_FIRST =
      "test the length first, as an adversary can send a sequence of any length";

  private Sequences() {}

  /**
   * Builds a sequence of up to {@code room} items. It stops at one that is never there or defined.
   */
  static Sequence build(Values values, int room, IntFunction<Formula> has, IntFunction<Val> item) {
    List<Formula> present = new ArrayList<>();
    List<Val> items = new ArrayList<>();
    for (int i = 0; i < room; i++) {
      int place = i;
      Formula there = has.apply(i);
      Optional<Val> value = values.under(there, () -> item.apply(place));
      if (value.isEmpty()) {
        break;
      }
      present.add(there);
      items.add(value.get());
    }
    return new Sequence(present, items);
  }

  static Val length(Sequence sequence) {
    int room = sequence.items().size();
    return sequence.has(room - 1) == TRUE
        ? Integers.of(room)
        : Integers.among(
            LongStream.rangeClosed(0, room).boxed().toList(), n -> sequence.has((int) n - 1));
  }

  /** The item at a place, which counts from 1. */
  static Val get(Values values, Sequence sequence, Val place) {
    Formula inside =
        and(Integers.below(Integers.of(0), place), not(Integers.below(length(sequence), place)));
    values.require(inside, "this reads outside a sequence", TEST_FIRST);
    if (place instanceof Val.Known known) {
      return sequence.items().get(((Long) known.value()).intValue() - 1);
    }
    List<Member<Val>> cases = new ArrayList<>();
    for (int i = 0; i < sequence.items().size(); i++) {
      cases.add(new Member<>(Integers.equal(place, Integers.of(i + 1L)), sequence.items().get(i)));
    }
    cases.removeIf(one -> one.when() == FALSE);
    return values.oneOf(cases);
  }

  static Val concatenate(Values values, Sequence front, Sequence back) {
    if (back.items().isEmpty()) {
      return front;
    }
    Val length = Integers.plus(length(front), length(back));
    return build(
        values,
        front.items().size() + back.items().size(),
        i -> Integers.below(Integers.of(i), length),
        i -> {
          List<Member<Val>> cases = new ArrayList<>();
          if (i < front.items().size()) {
            cases.add(new Member<>(front.has(i), front.items().get(i)));
          }
          for (int j = 0; j <= i && j < back.items().size(); j++) {
            cases.add(new Member<>(front.hasLength(i - j), back.items().get(j)));
          }
          cases.removeIf(one -> one.when() == FALSE);
          return values.oneOf(cases);
        });
  }

  /**
   * Operator IndexOf of module Protocol. Its definition by CHOOSE would give a formula that grows
   * with the square of the length.
   */
  static Val indexOf(Values values, Sequence sequence, Val item) {
    List<Formula> notBefore = new ArrayList<>(List.of(TRUE));
    for (int i = 0; i < sequence.items().size() && notBefore.get(i) != FALSE; i++) {
      notBefore.add(
          and(
              notBefore.get(i),
              not(and(sequence.has(i), values.equal(sequence.items().get(i), item)))));
    }
    values.require(
        not(notBefore.get(notBefore.size() - 1)),
        "IndexOf finds no such item",
        "test with Has first that there is one");
    return Integers.among(
        LongStream.range(1, notBefore.size()).boxed().toList(),
        place -> notBefore.get((int) place - 1));
  }

  /** SubSeq. It is empty if the last place is before the first, wherever those are. */
  static Val between(Values values, Sequence sequence, Val first, Val last) {
    Formula inside =
        and(Integers.below(Integers.of(0), first), not(Integers.below(length(sequence), last)));
    values.require(
        Formula.or(Integers.below(last, first), inside),
        "this reads outside a sequence",
        TEST_FIRST);
    Val span = Integers.minus(last, first);
    int skipped =
        Integers.isOpen(first)
            ? 0
            : (int)
                Math.max(0, Math.min(sequence.items().size(), Integers.values(first).first() - 1));
    return build(
        values,
        sequence.items().size() - skipped,
        i -> not(Integers.below(span, Integers.of(i))),
        i -> get(values, sequence, Integers.plus(first, Integers.of(i))));
  }

  static Val tail(Values values, Sequence sequence) {
    values.require(sequence.has(0), "this takes the tail of an empty sequence", TEST_FIRST);
    int room = sequence.items().size();
    return new Sequence(sequence.present().subList(1, room), sequence.items().subList(1, room));
  }

  static Sequence merge(Values values, Formula condition, Sequence first, Sequence second) {
    List<Val> one = first.items();
    List<Val> other = second.items();
    return build(
        values,
        Math.max(one.size(), other.size()),
        i -> condition.then(first.has(i), second.has(i)),
        i ->
            i >= one.size()
                ? other.get(i)
                : i >= other.size()
                    ? one.get(i)
                    : values.merge(condition, one.get(i), other.get(i)));
  }

  static Formula equal(Values values, Sequence left, Sequence right) {
    int most = Math.max(left.items().size(), right.items().size());
    Formula same = Formula.forAll(most, i -> left.has(i).is(right.has(i)));
    for (int i = 0; same != FALSE && i < Math.min(left.items().size(), right.items().size()); i++) {
      same =
          and(same, left.has(i).implies(values.equal(left.items().get(i), right.items().get(i))));
    }
    return same;
  }
}
