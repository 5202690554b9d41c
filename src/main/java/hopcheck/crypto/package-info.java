/** Keys and authenticators. */
@NullMarked
package hopcheck.crypto;

import org.jspecify.annotations.NullMarked;
