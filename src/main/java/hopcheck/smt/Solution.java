package hopcheck.smt;

/** Values for the unknowns that satisfy a formula: one run of the protocol. */
interface Solution {
  /** The value of a term. True is 1 and false is 0. */
  long valueOf(Term term);

  default boolean satisfies(Term formula) {
    return valueOf(formula) == 1;
  }
}
