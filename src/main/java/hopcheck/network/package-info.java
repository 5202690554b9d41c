/** Nodes, links and their attributes, and how they move. */
@NullMarked
package hopcheck.network;

import org.jspecify.annotations.NullMarked;
