/** Plays a scenario in Java: against the clock, step by step, or at random. */
@NullMarked
package hopcheck.sim;

import org.jspecify.annotations.NullMarked;
