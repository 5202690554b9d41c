package hopcheck.formula;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A formula or a number over the solver's unknowns. Constants are folded as a term is built, so a
 * model can be written for the general case and still be small for a simple one.
 */
public final class Formula {
  public enum Operator {
    CONSTANT,
    UNKNOWN,
    CALL,
    NOT,
    AND,
    OR,
    IF,
    EQUAL,
    LESS,
    PLUS,
    MINUS,
    TIMES,
    /** Integer division by the formula's constant, rounded down. */
    DIVIDE,
    /** Makes a term by the {@link Constructor} of this name. */
    CONSTRUCT,
    /** Selects the argument of a term whose index is the formula's constant. */
    SELECT,
    IS_MADE_BY
  }

  public static final Formula TRUE = Sort.BOOLEAN.of(1);
  public static final Formula FALSE = Sort.BOOLEAN.of(0);

  public final Operator operator;
  public final Sort sort;
  public final List<Formula> operands;
  public final long constant;
  public final String name;

  Formula(Operator operator, Sort sort, List<Formula> operands, long constant, String name) {
    this.operator = operator;
    this.sort = sort;
    this.operands = operands;
    this.constant = constant;
    this.name = name;
  }

  public static Formula of(boolean truth) {
    return truth ? TRUE : FALSE;
  }

  public static Formula not(Formula formula) {
    if (formula.isConstant()) {
      return of(formula == FALSE);
    }
    return formula.operator == Operator.NOT
        ? formula.operands.get(0)
        : apply(Operator.NOT, Sort.BOOLEAN, formula);
  }

  public static Formula and(Formula left, Formula right) {
    return left == TRUE ? right : right == TRUE ? left : join(Operator.AND, List.of(left, right));
  }

  public static Formula or(Formula left, Formula right) {
    return left == FALSE ? right : right == FALSE ? left : join(Operator.OR, List.of(left, right));
  }

  public static Formula and(Formula... formulas) {
    return join(Operator.AND, List.of(formulas));
  }

  public static Formula or(Formula... formulas) {
    return join(Operator.OR, List.of(formulas));
  }

  public static <T> Formula forAll(Collection<T> items, Function<T, Formula> formula) {
    return join(Operator.AND, items.stream().map(formula).toList());
  }

  public static <T> Formula exists(Collection<T> items, Function<T, Formula> formula) {
    return join(Operator.OR, items.stream().map(formula).toList());
  }

  /** Quantifies over the numbers from 0 to end - 1. */
  public static Formula forAll(int end, IntFunction<Formula> formula) {
    return join(Operator.AND, IntStream.range(0, end).mapToObj(formula).toList());
  }

  public static Formula exists(int end, IntFunction<Formula> formula) {
    return join(Operator.OR, IntStream.range(0, end).mapToObj(formula).toList());
  }

  public static <T> Formula atLeast(int count, Collection<T> items, Function<T, Formula> formula) {
    if (count > items.size()) {
      return FALSE;
    }
    List<Formula> reached =
        new ArrayList<>(IntStream.rangeClosed(0, count).mapToObj(n -> of(n == 0)).toList());
    for (T item : items) {
      Formula counts = formula.apply(item);
      for (int n = count; n > 0; n--) {
        reached.set(n, or(reached.get(n), and(reached.get(n - 1), counts)));
      }
    }
    return reached.get(count);
  }

  /** Applies an uninterpreted function, which is identified by its name. */
  public static Formula call(String function, Sort result, Formula... arguments) {
    return new Formula(Operator.CALL, result, List.of(arguments), 0, function);
  }

  /** The value of the first item that meets the condition. */
  public static <T> Formula select(
      List<T> items,
      Function<T, Formula> condition,
      Function<T, Formula> value,
      Formula otherwise) {
    Formula result = otherwise;
    for (int i = items.size() - 1; i >= 0; i--) {
      Formula chosen = condition.apply(items.get(i));
      result = chosen == FALSE ? result : chosen.then(value.apply(items.get(i)), result);
    }
    return result;
  }

  public Formula implies(Formula consequence) {
    return or(not(this), consequence);
  }

  /** If-then-else, with this formula as the condition. */
  public Formula then(Formula value, Formula otherwise) {
    if (isConstant() || value.isSameAs(otherwise)) {
      return this == FALSE ? otherwise : value;
    } else if (value.sort.equals(Sort.BOOLEAN) && (value.isConstant() || otherwise.isConstant())) {
      return or(and(this, value), and(not(this), otherwise));
    }
    return apply(Operator.IF, value.sort, this, value, otherwise);
  }

  public Formula is(Formula other) {
    if (isSameAs(other) || (isConstant() && other.isConstant())) {
      return of(isSameAs(other));
    } else if (sort.equals(Sort.BOOLEAN) && (isConstant() || other.isConstant())) {
      return isConstant() ? then(other, not(other)) : other.is(this);
    }
    return apply(Operator.EQUAL, Sort.BOOLEAN, this, other);
  }

  public Formula is(long value) {
    return is(sort.of(value));
  }

  public Formula below(Formula other) {
    return isSameAs(other) || (isConstant() && other.isConstant())
        ? of(constant < other.constant)
        : apply(Operator.LESS, Sort.BOOLEAN, this, other);
  }

  public Formula below(long value) {
    return sort.bits() > 0 && value >>> sort.bits() != 0 ? TRUE : below(sort.of(value));
  }

  public Formula atMost(Formula other) {
    return not(other.below(this));
  }

  public Formula atMost(long value) {
    return below(value + 1);
  }

  public Formula plus(Formula other) {
    if (isConstant() && other.isConstant()) {
      return sort.of(Math.addExact(constant, other.constant));
    }
    if (isConstant()) {
      return other.plus(this);
    }
    return other.isConstant() && other.constant == 0
        ? this
        : apply(Operator.PLUS, sort, this, other);
  }

  public Formula plus(long value) {
    return plus(sort.of(value));
  }

  /** Subtracts. Only for integers, since a bit-vector cannot be negative. */
  public Formula minus(Formula other) {
    return apply(Operator.MINUS, sort, this, other);
  }

  /** Multiplies an integer. The factor may not fit a long, so it is kept in {@link #name}. */
  public Formula times(BigInteger factor) {
    return new Formula(Operator.TIMES, sort, List.of(this), 0, factor.toString());
  }

  /** Divides an integer, rounding down. The divisor must be above 0. */
  public Formula dividedBy(long divisor) {
    return new Formula(Operator.DIVIDE, sort, List.of(this), divisor, "");
  }

  /** Whether this term has that constructor. */
  public Formula isMadeBy(Constructor maker) {
    return operator == Operator.CONSTRUCT
        ? of(name.equals(maker.name()))
        : new Formula(Operator.IS_MADE_BY, Sort.BOOLEAN, List.of(this), 0, maker.name());
  }

  /** One part of this term. It means nothing unless the term has that constructor. */
  public Formula part(Constructor maker, int place) {
    return isMadeBy(maker) == TRUE
        ? operands.get(place)
        : new Formula(
            Operator.SELECT, maker.parts(sort).get(place), List.of(this), place, maker.name());
  }

  /** The two integers are less than this distance apart. */
  public Formula isWithin(Formula distance, Formula other) {
    return and(minus(other).below(distance), other.minus(this).below(distance));
  }

  public boolean isConstant() {
    return operator == Operator.CONSTANT;
  }

  private boolean isSameAs(Formula other) {
    return this == other || (isConstant() && other.isConstant() && constant == other.constant);
  }

  private static Formula join(Operator operator, List<Formula> formulas) {
    Formula decisive = of(operator == Operator.OR);
    if (formulas.contains(decisive)) {
      return decisive;
    }
    List<Formula> open = new ArrayList<>(formulas);
    open.removeIf(Formula::isConstant);
    if (open.size() < 2) {
      return open.isEmpty() ? not(decisive) : open.get(0);
    }
    return new Formula(operator, Sort.BOOLEAN, open, 0, "");
  }

  private static Formula apply(Operator operator, Sort sort, Formula... operands) {
    return new Formula(operator, sort, List.of(operands), 0, "");
  }
}
