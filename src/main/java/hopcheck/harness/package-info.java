/**
 * The interfaces by which a protocol plugs in: its vocabulary, packet schema, adversary, properties
 * and model.
 */
@NullMarked
package hopcheck.harness;

import org.jspecify.annotations.NullMarked;
