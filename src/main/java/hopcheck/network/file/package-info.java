/** Reads network files. {@code Formats} tells which format a file has, and picks its reader. */
@NullMarked
package hopcheck.network.file;

import org.jspecify.annotations.NullMarked;
