package hopcheck.protocol.srpqos;

import java.math.BigInteger;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * The route metrics of section V. A packet carries each link's metric as a whole number of
 * millionths, called a level, so that the Java and the model compare them alike. A product's levels
 * are logarithms, and add up.
 */
public enum Aggregate {
  ADD,
  MAX,
  MIN,
  PRODUCT;

  /** Operator Aggregate: the level of a route with these links. */
  public BigInteger of(List<Long> levels) {
    BinaryOperator<BigInteger> combine =
        switch (this) {
          case ADD, PRODUCT -> BigInteger::add;
          case MAX -> BigInteger::max;
          case MIN -> BigInteger::min;
        };
    return levels.stream().map(BigInteger::valueOf).reduce(combine).orElse(BigInteger.ZERO);
  }

  public boolean isSum() {
    return this == ADD || this == PRODUCT;
  }
}
