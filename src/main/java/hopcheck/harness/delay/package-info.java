/**
 * Plugs in delay-ordered discovery and its alternatives: their settings, adversary, properties and
 * model.
 */
@NullMarked
package hopcheck.harness.delay;

import org.jspecify.annotations.NullMarked;
