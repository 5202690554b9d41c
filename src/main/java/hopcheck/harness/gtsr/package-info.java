/** Plugs in GTSR, ECMP and shortest paths: their settings, adversary, properties and model. */
@NullMarked
package hopcheck.harness.gtsr;

import org.jspecify.annotations.NullMarked;
