package hopcheck.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.protocol.baseline.Scheme;
import hopcheck.sim.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecodingTest {
  private static Optional<? extends Packet> decode(String protocol, byte[] bytes) {
    NodeId sender = new NodeId("A");
    return protocol.startsWith("dv-srp")
        ? hopcheck.protocol.dvsrp.Message.decode(bytes, sender, !protocol.contains("signature"))
        : hopcheck.protocol.baseline.Message.decode(
            bytes, sender, Scheme.valueOf(protocol.toUpperCase(Locale.ROOT).replace('-', '_')), 64);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dv-srp", "dv-srp { origin signature }", "aodv", "s-aodv", "aran"})
  void everyPacketOfARunComesBackFromItsBytesAndNoDamagedOneThrows(String protocol) {
    List<Packet> sent = new ArrayList<>();
    Run.play(
        Fixtures.scenario(
            "network { S -- \"Å\" -- T }; discover S -> T; at 1s discover S -> T; protocol "
                + protocol),
        run -> run.observe(taken -> taken.sent().forEach(one -> sent.add(one.frame().packet()))));
    assertThat(sent).hasSize(8);
    for (Packet packet : sent) {
      byte[] bytes = packet.encode();
      assertThat(decode(protocol, bytes).orElseThrow().encode()).isEqualTo(bytes);
      assertThat(decode(protocol, Arrays.copyOf(bytes, bytes.length - 1))).isEmpty();
      assertThat(decode(protocol, Arrays.copyOf(bytes, bytes.length + 1))).isEmpty();
      for (int bit = 0; bit < 8 * bytes.length; bit++) {
        byte[] damaged = bytes.clone();
        damaged[bit / 8] ^= (byte) (1 << (bit % 8));
        decode(protocol, damaged)
            .ifPresent(
                other -> assertThat(other).isNotEqualTo(decode(protocol, bytes).orElseThrow()));
      }
    }
  }
}
