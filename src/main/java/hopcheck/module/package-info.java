/**
 * Reads a protocol's TLA+ module, checks its form and types, and evaluates it over known or unknown
 * values.
 */
@NullMarked
package hopcheck.module;

import org.jspecify.annotations.NullMarked;
