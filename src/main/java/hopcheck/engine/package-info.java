/**
 * The transition system of the radio: it applies a step, draws a step and reports what happened.
 */
@NullMarked
package hopcheck.engine;

import org.jspecify.annotations.NullMarked;
