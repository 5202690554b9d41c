/** Data in a timed run: flows, TCP, forwarding and the queues of links. */
@NullMarked
package hopcheck.sim.traffic;

import org.jspecify.annotations.NullMarked;
