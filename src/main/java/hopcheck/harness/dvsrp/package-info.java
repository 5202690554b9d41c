/** Plugs DV-SRP in: its settings, packet schema, adversary and model. */
@NullMarked
package hopcheck.harness.dvsrp;

import org.jspecify.annotations.NullMarked;
