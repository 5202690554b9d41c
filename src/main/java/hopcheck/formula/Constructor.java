package hopcheck.formula;

import java.util.List;
import java.util.Objects;

/**
 * The ways to make a cryptographic term in a formula, with the lists and atoms of its body. They
 * are the constructors of a datatype, so two terms are equal only if they are made alike.
 */
public enum Constructor {
  /**
   * Bytes that mean nothing, with a serial number. The solver tries the first constructor first.
   */
  NOISE,
  /** A MAC, signature, secret or hash: which of these, the owners of its key, and its body. */
  SEAL,
  /** A term, and how many steps along a hash chain it has been taken. */
  CHAIN,
  EMPTY,
  /** A list, made of its first item and the rest of the list. */
  PAIR,
  NUMBER,
  NAME,
  /** A string, held as its index in a table of strings. */
  TEXT;

  private static final Sort PLACE = Sort.upTo(Character.MAX_VALUE);

  /** The sorts of this constructor's arguments, given the sort of terms. */
  public List<Sort> parts(Sort terms) {
    Sort names = Objects.requireNonNull(terms.names());
    return switch (this) {
      case TEXT -> List.of(PLACE);
      case SEAL -> List.of(Sort.upTo(3), names, names, terms);
      case CHAIN -> List.of(terms, Sort.INTEGER);
      case EMPTY -> List.of();
      case PAIR -> List.of(terms, terms);
      case NOISE, NUMBER -> List.of(Sort.INTEGER);
      case NAME -> List.of(names);
    };
  }

  public Formula of(Sort terms, Formula... parts) {
    return new Formula(Formula.Operator.CONSTRUCT, terms, List.of(parts), 0, name());
  }
}
