/** Runs of a scenario, against the clock with scripted adversaries or step by step. */
@NullMarked
package hopcheck.sim;

import org.jspecify.annotations.NullMarked;
