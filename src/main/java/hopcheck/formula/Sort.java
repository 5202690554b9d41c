package hopcheck.formula;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of a formula: a Boolean, an integer, a cryptographic term, or an unsigned bit-vector of
 * some width. The solver is much quicker with bit-vectors, so names and counts have that type.
 *
 * @param bits the width of a bit-vector. It is 0 for an integer, and negative for the other two
 * @param names for a term, the sort of the names in it
 */
public record Sort(int bits, @Nullable Sort names) {
  public static final Sort BOOLEAN = new Sort(-1, null);
  public static final Sort INTEGER = new Sort(0, null);

  /**
   * The narrowest bit-vector sort that holds 0 to {@code largest}. Sums must stay in that range.
   */
  public static Sort upTo(long largest) {
    return new Sort(Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(largest)), null);
  }

  public static Sort termsOver(Sort names) {
    return new Sort(-1, names);
  }

  public boolean isTerm() {
    return names != null;
  }

  public Formula of(long value) {
    if (bits > 0 && value >>> bits != 0) {
      throw new IllegalArgumentException(value + " does not fit " + bits + " bits");
    }
    return new Formula(Formula.Operator.CONSTANT, this, List.of(), value, "");
  }

  /** A new unknown. Its name is only for someone who reads the SMT-LIB. */
  public Formula unknown(String name) {
    return new Formula(Formula.Operator.UNKNOWN, this, List.of(), 0, name);
  }
}
