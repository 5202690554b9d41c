package hopcheck.smt;

import java.util.List;

/**
 * The type of a term: a Boolean, an integer, or an unsigned bit-vector of some width. The solver is
 * much quicker with bit-vectors, so names and counts have that type.
 */
record Sort(int bits) {
  static final Sort BOOLEAN = new Sort(-1);
  static final Sort INTEGER = new Sort(0);

  /** The bit-vectors that hold 0 to the largest. Sums must stay in that range too. */
  static Sort upTo(long largest) {
    return new Sort(Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(largest)));
  }

  Term of(long value) {
    if (bits > 0 && value >>> bits != 0) {
      throw new IllegalArgumentException(value + " does not fit " + bits + " bits");
    }
    return new Term(Term.Operator.CONSTANT, this, List.of(), value, "");
  }

  /** A new unknown. Its name is only for someone who reads the SMT-LIB. */
  Term unknown(String name) {
    return new Term(Term.Operator.UNKNOWN, this, List.of(), 0, name);
  }
}
