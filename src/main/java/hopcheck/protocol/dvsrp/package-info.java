/**
 * DV-SRP: Papadimitratos and Haas, "Secure On-Demand Distance Vector Routing in Ad Hoc Networks".
 */
@NullMarked
package hopcheck.protocol.dvsrp;

import org.jspecify.annotations.NullMarked;
