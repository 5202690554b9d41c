/**
 * Plugs flow conservation in: its settings, adversary, properties and model, and the steps of that
 * model in Java.
 */
@NullMarked
package hopcheck.harness.conservation;

import org.jspecify.annotations.NullMarked;
