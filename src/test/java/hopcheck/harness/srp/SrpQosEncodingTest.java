package hopcheck.harness.srp;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.crypto.Hmac;
import hopcheck.crypto.KeyDirectory;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.srpqos.Claim;
import hopcheck.protocol.srpqos.Message;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class SrpQosEncodingTest {
  private static final Hmac KEY = new KeyDirectory(1).keyringOf("S").sharedWith("T");

  @Provide
  Arbitrary<Message> messages() {
    Arbitrary<NodeId> node = Arbitraries.strings().ofMaxLength(3).map(NodeId::new);
    Arbitrary<Claim> claims =
        Combinators.combine(
                node,
                node,
                Arbitraries.longs(),
                node.list().ofMaxSize(4),
                Arbitraries.longs().list().ofMaxSize(4))
            .as(
                (source, target, number, nodes, metrics) ->
                    new Claim(new Query(source, target, number), nodes, metrics));
    return Combinators.combine(Arbitraries.of(PacketKind.REQUEST, PacketKind.REPLY), claims)
        .as((kind, claim) -> Message.authenticated(kind, claim, KEY));
  }

  @Test
  void theLayoutIsTheDocumentedOne() {
    Claim claim =
        new Claim(
            new Query(new NodeId("S"), new NodeId("T"), 2),
            List.of(new NodeId("é")),
            List.of(-1L, 256L));
    String body =
        "02"
            + "0000000153"
            + "0000000154"
            + "0000000000000002"
            + "00000001"
            + "00000002c3a9"
            + "00000002"
            + "ffffffffffffffff"
            + "0000000000000100";
    assertThat(
            HexFormat.of().formatHex(Message.authenticated(PacketKind.REPLY, claim, KEY).encode()))
        .isEqualTo(body + KEY.authenticate(HexFormat.of().parseHex(body)));
  }

  @Property(tries = 500, seed = "4")
  void decodingUndoesEncoding(@ForAll("messages") Message message) {
    assertThat(Message.decode(message.encode())).contains(message);
  }

  @Property(tries = 200, seed = "5")
  void noPrefixOrExtensionOfAnEncodingIsOne(@ForAll("messages") Message message) {
    byte[] bytes = message.encode();
    for (int length = 0; length <= bytes.length + 2; length++) {
      assertThat(Message.decode(Arrays.copyOf(bytes, length)).isPresent())
          .isEqualTo(length == bytes.length);
    }
  }

  @Property(tries = 50, seed = "6")
  void aFlippedBitSpoilsAllButTheListsOfARequest(@ForAll("messages") Message message) {
    for (int bit = 0; bit < 8 * message.encode().length; bit++) {
      byte[] bytes = message.encode();
      bytes[bit / 8] ^= (byte) (1 << (bit % 8));
      Message.decode(bytes)
          .ifPresent(
              other -> {
                assertThat(other).isNotEqualTo(message);
                boolean listsAlone =
                    message.isRequest()
                        && other.isRequest()
                        && other.claim().query().equals(message.claim().query())
                        && other.mac().equals(message.mac());
                assertThat(other.isAuthentic(KEY)).isEqualTo(listsAlone);
              });
    }
  }
}
