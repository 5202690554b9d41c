/** Writes a scenario as a TLA+ model, runs TLC on it and reads the output. */
@NullMarked
package hopcheck.tla;

import org.jspecify.annotations.NullMarked;
