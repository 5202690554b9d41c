/** What a protocol plugs in with: its words, packet schema, adversary, properties and model. */
@NullMarked
package hopcheck.harness;

import org.jspecify.annotations.NullMarked;
