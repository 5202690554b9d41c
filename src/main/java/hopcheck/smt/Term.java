package hopcheck.smt;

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
final class Term {
  enum Operator {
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
    TIMES
  }

  static final Term TRUE = Sort.BOOLEAN.of(1);
  static final Term FALSE = Sort.BOOLEAN.of(0);

  final Operator operator;
  final Sort sort;
  final List<Term> operands;
  final long constant;
  final String name;

  Term(Operator operator, Sort sort, List<Term> operands, long constant, String name) {
    this.operator = operator;
    this.sort = sort;
    this.operands = operands;
    this.constant = constant;
    this.name = name;
  }

  static Term of(boolean truth) {
    return truth ? TRUE : FALSE;
  }

  static Term not(Term formula) {
    if (formula.isConstant()) {
      return of(formula == FALSE);
    }
    return formula.operator == Operator.NOT
        ? formula.operands.get(0)
        : apply(Operator.NOT, Sort.BOOLEAN, formula);
  }

  static Term and(Term... formulas) {
    return join(Operator.AND, List.of(formulas));
  }

  static Term or(Term... formulas) {
    return join(Operator.OR, List.of(formulas));
  }

  static <T> Term forAll(Collection<T> items, Function<T, Term> formula) {
    return join(Operator.AND, items.stream().map(formula).toList());
  }

  static <T> Term exists(Collection<T> items, Function<T, Term> formula) {
    return join(Operator.OR, items.stream().map(formula).toList());
  }

  /** Quantifies over the numbers from 0 to end - 1. */
  static Term forAll(int end, IntFunction<Term> formula) {
    return join(Operator.AND, IntStream.range(0, end).mapToObj(formula).toList());
  }

  static Term exists(int end, IntFunction<Term> formula) {
    return join(Operator.OR, IntStream.range(0, end).mapToObj(formula).toList());
  }

  static <T> Term atLeast(int count, Collection<T> items, Function<T, Term> formula) {
    if (count > items.size()) {
      return FALSE;
    }
    List<Term> reached =
        new ArrayList<>(IntStream.rangeClosed(0, count).mapToObj(n -> of(n == 0)).toList());
    for (T item : items) {
      Term counts = formula.apply(item);
      for (int n = count; n > 0; n--) {
        reached.set(n, or(reached.get(n), and(reached.get(n - 1), counts)));
      }
    }
    return reached.get(count);
  }

  /** Applies an uninterpreted function, which is identified by its name. */
  static Term call(String function, Sort result, Term... arguments) {
    return new Term(Operator.CALL, result, List.of(arguments), 0, function);
  }

  /** The value of the first item that meets the condition. */
  static <T> Term select(
      List<T> items, Function<T, Term> condition, Function<T, Term> value, Term otherwise) {
    Term result = otherwise;
    for (int i = items.size() - 1; i >= 0; i--) {
      Term chosen = condition.apply(items.get(i));
      result = chosen == FALSE ? result : chosen.then(value.apply(items.get(i)), result);
    }
    return result;
  }

  Term implies(Term consequence) {
    return or(not(this), consequence);
  }

  /** If this formula holds, the value, and otherwise the other. */
  Term then(Term value, Term otherwise) {
    if (isConstant() || value.isSameAs(otherwise)) {
      return this == FALSE ? otherwise : value;
    } else if (value.sort.equals(Sort.BOOLEAN) && (value.isConstant() || otherwise.isConstant())) {
      return or(and(this, value), and(not(this), otherwise));
    }
    return apply(Operator.IF, value.sort, this, value, otherwise);
  }

  Term is(Term other) {
    if (isSameAs(other) || (isConstant() && other.isConstant())) {
      return of(isSameAs(other));
    } else if (sort.equals(Sort.BOOLEAN) && (isConstant() || other.isConstant())) {
      return isConstant() ? then(other, not(other)) : other.is(this);
    }
    return apply(Operator.EQUAL, Sort.BOOLEAN, this, other);
  }

  Term is(long value) {
    return is(sort.of(value));
  }

  Term below(Term other) {
    return isSameAs(other) || (isConstant() && other.isConstant())
        ? of(constant < other.constant)
        : apply(Operator.LESS, Sort.BOOLEAN, this, other);
  }

  Term below(long value) {
    return sort.bits() > 0 && value >>> sort.bits() != 0 ? TRUE : below(sort.of(value));
  }

  Term atMost(Term other) {
    return not(other.below(this));
  }

  Term atMost(long value) {
    return below(value + 1);
  }

  Term plus(Term other) {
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

  Term plus(long value) {
    return plus(sort.of(value));
  }

  /** Only for integers, since a bit-vector cannot be negative. */
  Term minus(Term other) {
    return apply(Operator.MINUS, sort, this, other);
  }

  /** Only for integers. The factor may not fit a long, so it is kept as the term's name. */
  Term times(BigInteger factor) {
    return new Term(Operator.TIMES, sort, List.of(this), 0, factor.toString());
  }

  /** The two integers are less than this distance apart. */
  Term isWithin(Term distance, Term other) {
    return and(minus(other).below(distance), other.minus(this).below(distance));
  }

  boolean isConstant() {
    return operator == Operator.CONSTANT;
  }

  private boolean isSameAs(Term other) {
    return this == other || (isConstant() && other.isConstant() && constant == other.constant);
  }

  private static Term join(Operator operator, List<Term> formulas) {
    Term decisive = of(operator == Operator.OR);
    if (formulas.contains(decisive)) {
      return decisive;
    }
    List<Term> open = formulas.stream().filter(formula -> !formula.isConstant()).toList();
    if (open.size() < 2) {
      return open.isEmpty() ? not(decisive) : open.get(0);
    }
    return new Term(operator, Sort.BOOLEAN, open, 0, "");
  }

  private static Term apply(Operator operator, Sort sort, Term... operands) {
    return new Term(operator, sort, List.of(operands), 0, "");
  }
}
