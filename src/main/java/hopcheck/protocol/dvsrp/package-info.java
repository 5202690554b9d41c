/**
 * DV-SRP: Papadimitratos and Haas, "Secure On-Demand Distance Vector Routing in Ad Hoc Networks".
 * Section numbers and abbreviations such as MNC are the paper's. The model is
 * spec/protocols/DvSrp.tla.
 */
@NullMarked
package hopcheck.protocol.dvsrp;

import org.jspecify.annotations.NullMarked;
