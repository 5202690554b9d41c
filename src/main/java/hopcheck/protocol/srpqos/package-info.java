/**
 * SRP-QoS: Papadimitratos and Haas, "Secure Route Discovery for QoS-Aware Routing in Ad Hoc
 * Networks". Section numbers are the paper's. The model is spec/protocols/SrpQos.tla.
 */
@NullMarked
package hopcheck.protocol.srpqos;

import org.jspecify.annotations.NullMarked;
