/** Keys, authenticators, hash chains and signatures. */
@NullMarked
package hopcheck.crypto;

import org.jspecify.annotations.NullMarked;
