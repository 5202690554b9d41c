/** Nodes, links and their attributes, and the files that describe them. */
@NullMarked
package hopcheck.network;

import org.jspecify.annotations.NullMarked;
