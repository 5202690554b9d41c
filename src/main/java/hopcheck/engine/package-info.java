/**
 * Runs a routing protocol over the radio: applies given or random steps, and reports their results.
 */
@NullMarked
package hopcheck.engine;

import org.jspecify.annotations.NullMarked;
