/**
 * The algebra of cryptographic terms: what can be derived from them, their text and their bytes.
 */
@NullMarked
package hopcheck.term;

import org.jspecify.annotations.NullMarked;
