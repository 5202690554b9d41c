/** The verdicts of check, fuzz, ablate and conform, from runs in Java, TLC and the solver. */
@NullMarked
package hopcheck.search;

import org.jspecify.annotations.NullMarked;
