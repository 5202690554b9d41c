/** Formulas over a solver's unknowns, which fold their constants. No class here uses a solver. */
@NullMarked
package hopcheck.formula;

import org.jspecify.annotations.NullMarked;
