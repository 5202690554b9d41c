/** The command line: its commands, options and exit codes. */
@NullMarked
package hopcheck.cli;

import org.jspecify.annotations.NullMarked;
