/** What every protocol provides: node logic, named checks, properties and adversary moves. */
@NullMarked
package hopcheck.protocol;

import org.jspecify.annotations.NullMarked;
