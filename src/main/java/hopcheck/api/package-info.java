/** The Java API. The other packages are internal. */
@NullMarked
package hopcheck.api;

import org.jspecify.annotations.NullMarked;
