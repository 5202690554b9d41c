/** Arguments, wiring and exit codes. */
@NullMarked
package hopcheck.cli;

import org.jspecify.annotations.NullMarked;
