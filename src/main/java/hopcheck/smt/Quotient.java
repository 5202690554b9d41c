package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.scenario.Fraction;
import java.math.BigDecimal;
import java.math.BigInteger;

/** A {@link Fraction} whose numerator ({@code over}) and denominator may be unknown. */
record Quotient(Linear over, Linear under) {
  private static final BigInteger LARGEST = BigInteger.TEN.pow(18);

  static Quotient of(BigDecimal number) {
    Fraction exact = Fraction.of(number);
    return new Quotient(Linear.of(exact.numerator()), Linear.of(exact.denominator()));
  }

  static Quotient of(long number) {
    return of(BigDecimal.valueOf(number));
  }

  /** An unknown number of units, where {@code inOne} units make 1. */
  static Quotient of(Formula units, long inOne) {
    return new Quotient(Linear.of(units), Linear.of(BigInteger.valueOf(inOne)));
  }

  Quotient plus(Quotient other) {
    return new Quotient(
        over.times(other.under).plus(other.over.times(under)), under.times(other.under));
  }

  Quotient negated() {
    return new Quotient(over.negated(), under);
  }

  Quotient times(Quotient other) {
    return new Quotient(over.times(other.over), under.times(other.under));
  }

  Quotient reciprocal() {
    return new Quotient(under, over);
  }

  Formula isPositive() {
    return over.hasSignOf(under);
  }

  /** Operator IsIllegalFraction: it comes of a division by zero, or its size is above 10^18. */
  Formula isIllegal() {
    Linear most = under.times(LARGEST);
    return Formula.or(under.isZero(), over.plus(most.negated()).hasSignOf(over.plus(most)));
  }
}
