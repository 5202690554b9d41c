/**
 * Plain SRP: section IV of the SRP-QoS paper without its metrics. Its model is
 * spec/protocols/Srp.tla.
 */
@NullMarked
package hopcheck.protocol.srp;

import org.jspecify.annotations.NullMarked;
