/** Runs of a scenario, in simulated time with scripted adversaries or step by step. */
@NullMarked
package hopcheck.sim;

import org.jspecify.annotations.NullMarked;
