/** Plugs in AODV, S-AODV and ARAN. */
@NullMarked
package hopcheck.harness.baseline;

import org.jspecify.annotations.NullMarked;
