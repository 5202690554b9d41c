/**
 * Plugs in AODV, S-AODV and ARAN. They have no model, so they can be run and fuzzed but not
 * checked.
 */
@NullMarked
package hopcheck.harness.baseline;

import org.jspecify.annotations.NullMarked;
