/** SRP-QoS, by Papadimitratos and Haas. Its model is spec/SrpQos.tla. */
@NullMarked
package hopcheck.protocol.srpqos;

import org.jspecify.annotations.NullMarked;
