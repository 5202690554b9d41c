package hopcheck.module;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.module.Val.Known;
import hopcheck.module.Val.Small;
import hopcheck.module.Val.Unknown;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongFunction;

/**
 * Linear arithmetic on values. Lengths and indices stay {@link Small}, so that the solver needs
 * only Boolean logic for them.
 */
public final class Integers {
  /** A sum with more possible values than this is left to the solver's arithmetic. */
  private static final int MOST_VALUES = 64;

  private Integers() {}

  public static Val of(long number) {
    return new Known(number);
  }

  /** The integer as a formula of the solver's arithmetic. */
  public static Formula formula(Val number) {
    if (number instanceof Unknown unknown && unknown.type() == Type.Base.INT) {
      return unknown.formula();
    }
    NavigableMap<Long, Formula> atLeast = thresholds(number);
    Formula result = Sort.INTEGER.of(atLeast.firstKey());
    for (Map.Entry<Long, Formula> step : atLeast.entrySet()) {
      result = step.getValue().then(Sort.INTEGER.of(step.getKey()), result);
    }
    return result;
  }

  /** The values that an integer may have. It must not be an {@link Unknown}. */
  static NavigableSet<Long> values(Val number) {
    return thresholds(number).navigableKeySet();
  }

  /**
   * An integer that is one of these values. {@code isAtLeast} gives the condition that it is n or
   * more.
   */
  static Val among(Collection<Long> values, LongFunction<Formula> isAtLeast) {
    NavigableMap<Long, Formula> atLeast = new TreeMap<>();
    for (long value : new TreeSet<>(values)) {
      Formula reached = atLeast.isEmpty() ? TRUE : isAtLeast.apply(value);
      if (!atLeast.isEmpty() && atLeast.lastEntry().getValue() == reached) {
        // Both thresholds have the same condition, so the previous value is impossible.
        atLeast.pollLastEntry();
      }
      if (reached != FALSE) {
        atLeast.put(value, reached);
      }
    }
    return atLeast.size() == 1 ? of(atLeast.firstKey()) : new Small(atLeast);
  }

  public static Formula below(Val left, Val right) {
    if (left instanceof Known x
        && x.value() instanceof Long a
        && right instanceof Known y
        && y.value() instanceof Long b) {
      return Formula.of(a < b);
    } else if (isOpen(left) || isOpen(right)) {
      return formula(left).below(formula(right));
    }
    return Formula.exists(
        thresholds(right).entrySet(), y -> and(y.getValue(), not(atLeast(left, y.getKey()))));
  }

  public static Formula equal(Val left, Val right) {
    return isOpen(left) || isOpen(right)
        ? formula(left).is(formula(right))
        : and(not(below(left, right)), not(below(right, left)));
  }

  static Val merge(Formula condition, Val first, Val second) {
    if (isOpen(first) || isOpen(second)) {
      return open(condition.then(formula(first), formula(second)));
    }
    NavigableSet<Long> values = new TreeSet<>(values(first));
    values.addAll(values(second));
    return among(values, value -> condition.then(atLeast(first, value), atLeast(second, value)));
  }

  static Val plus(Val left, Val right) {
    if (left instanceof Known x
        && x.value() instanceof Long a
        && right instanceof Known y
        && y.value() instanceof Long b) {
      return of(Math.addExact(a, b));
    } else if (!isOpen(left) && !isOpen(right)) {
      List<Long> sums =
          values(left).stream()
              .flatMap(x -> values(right).stream().map(y -> Math.addExact(x, y)))
              .distinct()
              .toList();
      if (sums.size() <= MOST_VALUES || left instanceof Known || right instanceof Known) {
        Val fewer = values(left).size() < values(right).size() ? left : right;
        Val more = values(left).size() < values(right).size() ? right : left;
        return among(
            sums,
            sum ->
                Formula.exists(
                    thresholds(fewer).entrySet(),
                    x -> and(x.getValue(), atLeast(more, sum - x.getKey()))));
      }
    }
    return open(formula(left).plus(formula(right)));
  }

  static Val minus(Val left, Val right) {
    return plus(left, times(right, -1));
  }

  /** Multiplies. One factor must have few possible values, as the solver's arithmetic is linear. */
  static Val times(Val left, Val right) {
    if (isOpen(left) && isOpen(right)) {
      throw new ModuleError(
          "this multiplies two numbers that packets or facts choose",
          "one factor must be a constant, a setting or a length");
    }
    Val few = isOpen(right) ? left : right;
    Val other = isOpen(right) ? right : left;
    Val product = times(other, values(few).first());
    for (long factor : values(few).tailSet(values(few).first(), false)) {
      product = merge(atLeast(few, factor), times(other, factor), product);
    }
    return product;
  }

  private static Val times(Val number, long factor) {
    if (isOpen(number)) {
      return open(formula(number).times(BigInteger.valueOf(factor)));
    }
    return among(
        values(number).stream().map(value -> Math.multiplyExact(value, factor)).toList(),
        product ->
            factor > 0
                ? atLeast(number, product / factor)
                : not(atLeast(number, product / factor + 1)));
  }

  /** Rounds down. The divisor must be above 0. */
  static Val quotient(Val number, long divisor) {
    return isOpen(number)
        ? open(formula(number).dividedBy(divisor))
        : among(
            values(number).stream().map(value -> Math.floorDiv(value, divisor)).toList(),
            quotient -> atLeast(number, quotient * divisor));
  }

  static boolean isOpen(Val number) {
    return number instanceof Unknown && number.isA(Type.Base.INT);
  }

  private static Val open(Formula formula) {
    return new Unknown(Type.Base.INT, formula);
  }

  private static Formula atLeast(Val number, long value) {
    Map.Entry<Long, Formula> next = thresholds(number).ceilingEntry(value);
    return next == null ? FALSE : next.getValue();
  }

  private static NavigableMap<Long, Formula> thresholds(Val number) {
    return number instanceof Known known && known.value() instanceof Long value
        ? new TreeMap<>(Map.of(value, TRUE))
        : number.as(Small.class, "an integer").atLeast();
  }
}
