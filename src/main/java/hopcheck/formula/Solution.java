package hopcheck.formula;

/** Values for the unknowns that satisfy a formula: one run of the protocol. */
public interface Solution {
  /** The solution of formulas that have no unknowns. */
  Solution OF_CONSTANTS = formula -> formula.constant;

  /** The value of a number or a Boolean. True is 1 and false is 0. */
  long valueOf(Formula term);

  /** The value of a cryptographic term, as constructors over constants. */
  default Formula structureOf(Formula term) {
    return term;
  }

  default boolean satisfies(Formula formula) {
    return valueOf(formula) == 1;
  }
}
