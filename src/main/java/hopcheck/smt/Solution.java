package hopcheck.smt;

/** Values for the unknowns that satisfy a formula: one run of the protocol. */
interface Solution {
  /** A truth value is 1 or 0. */
  long valueOf(Term term);

  default boolean satisfies(Term formula) {
    return valueOf(formula) == 1;
  }
}
