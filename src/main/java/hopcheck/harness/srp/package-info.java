/** Plugs in the protocols whose packets list their route: plain SRP, SRP-QoS and the plug-ins. */
@NullMarked
package hopcheck.harness.srp;

import org.jspecify.annotations.NullMarked;
