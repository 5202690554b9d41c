package hopcheck.smt;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A constant plus multiples of some integer terms, with no limit on the size of the numbers. A term
 * stays even if its factor becomes 0, so whether a product is linear never depends on the numbers.
 */
record Linear(BigInteger constant, Map<Term, BigInteger> factors) {
  /** Thrown for a product of two unknown numbers, which the solver's arithmetic does not have. */
  static final class NotLinear extends RuntimeException {}

  static Linear of(BigInteger constant) {
    return new Linear(constant, Map.of());
  }

  static Linear of(Term term) {
    return new Linear(BigInteger.ZERO, Map.of(term, BigInteger.ONE));
  }

  Linear plus(Linear other) {
    Map<Term, BigInteger> sums = new LinkedHashMap<>(factors);
    other.factors.forEach((term, factor) -> sums.merge(term, factor, BigInteger::add));
    return new Linear(constant.add(other.constant), sums);
  }

  Linear negated() {
    return times(BigInteger.ONE.negate());
  }

  Linear times(BigInteger number) {
    Map<Term, BigInteger> products = new LinkedHashMap<>(factors);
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

  Term isPositive() {
    if (factors.isEmpty()) {
      return Term.of(constant.signum() > 0);
    }
    Term sum = Sort.INTEGER.of(1).times(constant);
    for (Map.Entry<Term, BigInteger> multiple : factors.entrySet()) {
      sum = sum.plus(multiple.getKey().times(multiple.getValue()));
    }
    return Sort.INTEGER.of(0).below(sum);
  }

  Term isZero() {
    return Term.not(Term.or(isPositive(), negated().isPositive()));
  }

  /** Both are above 0, or both are below 0. */
  Term hasSignOf(Linear other) {
    return Term.or(
        Term.and(isPositive(), other.isPositive()),
        Term.and(negated().isPositive(), other.negated().isPositive()));
  }
}
