package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A list of terms whose length is unknown, up to a capacity. Places count from 0.
 *
 * @param present for each place, whether the list is long enough to have it
 * @param items the item at each place. Past the end of the list it means nothing
 */
record Sequence(Sort sort, List<Formula> present, List<Formula> items) {

  static Sequence of(Sort sort, List<Formula> items) {
    return new Sequence(sort, items.stream().map(item -> TRUE).toList(), items);
  }

  static Sequence unknown(String name, Sort sort, int capacity) {
    List<Formula> present = new ArrayList<>();
    for (int i = 0; i < capacity; i++) {
      present.add(and(i == 0 ? TRUE : present.get(i - 1), Sort.BOOLEAN.unknown(name + ".has" + i)));
    }
    return new Sequence(sort, present, places(capacity, i -> sort.unknown(name + i)));
  }

  int capacity() {
    return items.size();
  }

  Formula has(int place) {
    return place < 0 ? TRUE : place < capacity() ? present.get(place) : FALSE;
  }

  Formula get(int place) {
    return place < capacity() ? items.get(place) : sort.of(0);
  }

  Formula endsAt(int place) {
    return and(has(place), not(has(place + 1)));
  }

  /** The last item. The list must not be empty. */
  Formula last() {
    return Formula.select(indices(), this::endsAt, this::get, sort.of(0));
  }

  Sequence append(Formula item) {
    return build(capacity() + 1, i -> has(i - 1), i -> has(i).then(get(i), item));
  }

  Sequence prepend(Formula item) {
    return build(capacity() + 1, i -> has(i - 1), i -> i == 0 ? item : get(i - 1));
  }

  /** All but the last item. */
  Sequence front() {
    return take(i -> has(i + 1));
  }

  /** The prefix whose places meet a condition. If a place fails it, all later places must too. */
  Sequence take(IntFunction<Formula> condition) {
    return build(capacity(), i -> and(has(i), condition.apply(i)), this::get);
  }

  Formula isAsLongAs(Sequence other) {
    return forAll(Math.max(capacity(), other.capacity()), i -> has(i).is(other.has(i)));
  }

  Formula is(Sequence other) {
    return and(
        isAsLongAs(other),
        forAll(
            Math.min(capacity(), other.capacity()), i -> has(i).implies(get(i).is(other.get(i)))));
  }

  Formula contains(Formula item) {
    return exists(capacity(), i -> and(has(i), get(i).is(item)));
  }

  Formula isDistinct() {
    return forAll(capacity(), i -> has(i).implies(forAll(i, j -> not(get(i).is(get(j))))));
  }

  List<Integer> indices() {
    return IntStream.range(0, capacity()).boxed().toList();
  }

  Value describe(Solution solution, Function<Formula, Value> item) {
    return Value.sequence(
        indices().stream().filter(i -> solution.satisfies(has(i))).map(this::get).toList(), item);
  }

  private Sequence build(int capacity, IntFunction<Formula> has, IntFunction<Formula> item) {
    return new Sequence(sort, places(capacity, has), places(capacity, item));
  }

  private static List<Formula> places(int capacity, IntFunction<Formula> term) {
    return IntStream.range(0, capacity).mapToObj(term).toList();
  }
}
