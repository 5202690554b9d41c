/**
 * What a node is: the packets that it takes, the checks that it makes and the effects that it has.
 */
@NullMarked
package hopcheck.node;

import org.jspecify.annotations.NullMarked;
