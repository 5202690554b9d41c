/** Writes models, runs TLC and reads its results. */
@NullMarked
package hopcheck.tla;

import org.jspecify.annotations.NullMarked;
