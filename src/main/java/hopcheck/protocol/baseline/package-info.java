/** The protocols that the papers compare themselves with, as far as route discovery goes. */
@NullMarked
package hopcheck.protocol.baseline;

import org.jspecify.annotations.NullMarked;
