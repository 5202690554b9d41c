package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A constant plus multiples of some integer terms, with no limit on the size of the numbers. A term
 * stays even if its factor becomes 0, so whether a product is linear never depends on the numbers.
 */
record Linear(BigInteger constant, Map<Formula, BigInteger> factors) {
  /** Thrown for a product of two unknown numbers, which the solver's arithmetic does not have. */
  static final class NotLinear extends RuntimeException {}

  static Linear of(BigInteger constant) {
    return new Linear(constant, Map.of());
  }

  static Linear of(Formula term) {
    return new Linear(BigInteger.ZERO, Map.of(term, BigInteger.ONE));
  }

  Linear plus(Linear other) {
    Map<Formula, BigInteger> sums = new LinkedHashMap<>(factors);
    other.factors.forEach((term, factor) -> sums.merge(term, factor, BigInteger::add));
    return new Linear(constant.add(other.constant), sums);
  }

  Linear negated() {
    return times(BigInteger.ONE.negate());
  }

  Linear times(BigInteger number) {
    Map<Formula, BigInteger> products = new LinkedHashMap<>(factors);
    products.replaceAll((term, factor) -> factor.multiply(number));
    return new Linear(constant.multiply(number), products);
  }

  Linear times(Linear other) {
    if (other.factors.isEmpty()) {
      return times(other.constant);
    } else if (factors.isEmpty()) {
      return other.times(constant);
    }
    throw new NotLinear();
  }

  Formula isPositive() {
    if (factors.isEmpty()) {
      return Formula.of(constant.signum() > 0);
    }
    Formula sum = Sort.INTEGER.of(1).times(constant);
    for (Map.Entry<Formula, BigInteger> multiple : factors.entrySet()) {
      sum = sum.plus(multiple.getKey().times(multiple.getValue()));
    }
    return Sort.INTEGER.of(0).below(sum);
  }

  Formula isZero() {
    return Formula.not(Formula.or(isPositive(), negated().isPositive()));
  }

  /** The two values are both above 0, or both below 0. */
  Formula hasSignOf(Linear other) {
    return Formula.or(
        Formula.and(isPositive(), other.isPositive()),
        Formula.and(negated().isPositive(), other.negated().isPositive()));
  }
}
