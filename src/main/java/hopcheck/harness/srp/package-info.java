/** Plugs in the protocols whose packets list their route: plain SRP and SRP-QoS. */
@NullMarked
package hopcheck.harness.srp;

import org.jspecify.annotations.NullMarked;
