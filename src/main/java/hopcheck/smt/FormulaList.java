package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A list of formulas whose length is unknown, up to a capacity. Places count from 0.
 *
 * @param present for each place, whether the list is long enough to have it
 * @param items the item at each place. Past the end of the list it means nothing
 */
record FormulaList(Sort sort, List<Formula> present, List<Formula> items) {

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

  Formula contains(Formula item) {
    return exists(capacity(), i -> and(has(i), get(i).is(item)));
  }

  Formula isDistinct() {
    return forAll(capacity(), i -> has(i).implies(forAll(i, j -> not(get(i).is(get(j))))));
  }

  List<Integer> indices() {
    return IntStream.range(0, capacity()).boxed().toList();
  }
}
