package hopcheck.protocol.srpqos;

import static hopcheck.Fixtures.rejections;
import static hopcheck.Fixtures.routes;
import static hopcheck.Fixtures.run;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.RoutingDeployment;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.result.RunResult;
import java.math.BigDecimal;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each check and each bound, at its edge. The expected values are worked out from the paper. */
class ChecksTest {
  private static final String LINE = "S -- A -- M -- T metric 40";

  private static String adversary(String onRequest, String onReply) {
    return "adversary M { on rreq { %s }; on rrep { %s } }".formatted(onRequest, onReply);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          T rreq precursor    | relay { nodes A; metrics 40 }                  | relay
          T rreq duplicates   | relay { nodes A, A, M; metrics 40, 0, 40 }     | relay
          T rreq duplicates   | relay { nodes S, A, M; metrics 0, 40, 40 }     | relay
          T rreq duplicates   | relay { nodes A, T, M; metrics 40, 40, 40 }    | relay
          T rreq duplicates   | relay { nodes A, A, A, A, A, A, A, A, M }      | relay
          T rreq list-lengths | relay { metrics 40 }                           | relay
          T rreq request-mac  | relay { mac forged }                           | relay
          T rreq request-mac  | relay { query 2; nodes M; metrics 40 }         | relay
          A rrep successor    | relay                                          | relay to A { nodes A, S, M }
          A rrep forward-list | relay { metric 1 }                             | relay
          A rrep prefix       | relay { metrics 1, 40 }; relay                 | relay
          S rrep reply-mac    | relay                                          | relay { metrics 40, 40, 1 }
          S rrep reply-mac    | relay; forge rrep to A { nodes A, M; metrics 40, 40, 1 } | drop
          """)
  void aCheckRejectsUntilItIsSwitchedOff(String rejection, String onRequest, String onReply) {
    String check = rejection.substring(rejection.lastIndexOf(' ') + 1);
    assertThat(rejections(run(LINE, "", adversary(onRequest, onReply)))).containsExactly(rejection);
    assertThat(rejections(run(LINE, "without " + check, adversary(onRequest, onReply))))
        .doesNotContain(rejection);
  }

  @ParameterizedTest
  @CsvSource({"40.299999, true", "39.700001, true", "40.3, false", "39.7, false"})
  void theForwardListTakesADifferenceBelowEpsilon(String claimed, boolean accepted) {
    RunResult result =
        run(LINE, "epsilon 0.3", adversary("relay { metric " + claimed + " }", "relay"));
    assertThat(rejections(result)).isEqualTo(accepted ? List.of() : List.of("A rrep forward-list"));
    assertThat(result.routes()).hasSize(accepted ? 1 : 0);
  }

  /** No script can write this metric, but a packet's bytes can. */
  @ParameterizedTest
  @CsvSource({"0, true", "-9223372036854775808, false"})
  void aDifferenceThatOverflowsIsNotBelowEpsilon(long lie, boolean listed) {
    NodeId neighbour = new NodeId("A");
    RoutingDeployment<?> deployment = (RoutingDeployment<?>) Fixtures.srpQos(LINE, "", "").deploy();
    SrpQosNode source = (SrpQosNode) deployment.node(new NodeId("S"));
    source.discover(new NodeId("T"));
    Claim claim =
        new Claim(
            new Query(new NodeId("S"), new NodeId("T"), 1),
            List.of(neighbour),
            List.of(40_000_000 + lie));
    Message request =
        Message.authenticated(
            PacketKind.REQUEST, claim, new KeyDirectory(1).keyringOf("S").sharedWith("T"));
    assertThat(source.overhear(neighbour, request)).isEqualTo(listed);
  }

  @Test
  void theLastRelayComparesTheDestinationsMetric() {
    // Errors of up to 5 either way leave the two ends of A -- T an epsilon apart on most seeds.
    String noisy = "error 5; measurement random; without forward-list";
    List<List<String>> outcomes =
        IntStream.range(0, 40)
            .mapToObj(seed -> rejections(run("S -- A -- T metric 10", noisy, "seed " + seed)))
            .distinct()
            .toList();
    assertThat(outcomes).containsExactlyInAnyOrder(List.of(), List.of("A rrep epsilon"));
    for (int seed = 0; seed < 40; seed++) {
      assertThat(run("S -- A -- T metric 10", noisy + "; epsilon 10.1", "seed " + seed).routes())
          .hasSize(1);
    }
  }

  /**
   * With k = 3, ε = 1 and δ* = 0.5, a sum may err by less than 10.5 and a link by less than 3.5.
   */
  @ParameterizedTest
  @CsvSource({
    "add, 50.4, link-accuracy",
    "add, 50.5, accuracy link-accuracy",
    "add, 43.4, ''",
    "add, 36.5, link-accuracy",
    "max, 43.4, ''",
    "max, 43.5, accuracy link-accuracy",
    "max, 1, link-accuracy",
    "min, 36.6, ''",
    "min, 36.5, accuracy link-accuracy",
    "product, 1324, ''",
    "product, 1325, link-accuracy",
    "product, 1452000, link-accuracy",
    "product, 1453000, accuracy link-accuracy"
  })
  void theLemmasBoundsAreStrict(String aggregate, String claimed, String violated) {
    RunResult result =
        run(
            LINE,
            "epsilon 1; error 0.5; aggregate " + aggregate,
            adversary("relay { metric " + claimed + " }; relay", "relay"));
    assertThat(result.routes()).hasSize(1);
    assertThat(String.join(" ", new TreeSet<>(result.violations().keySet()))).isEqualTo(violated);
  }

  @Test
  void hardenedComparesEveryEntry() {
    String network = "S -- A metric 90; A -- B -- M -- T metric 50";
    String lie = adversary("relay { metrics 90, 1, 50 }; relay", "relay");
    assertThat(routes(run(network, "aggregate max", lie))).containsExactly("S A B M T = 90");
    assertThat(rejections(run(network, "aggregate max; variant hardened", lie)))
        .containsExactly("B rrep prefix");
  }

  @Test
  void aNodeOffTheRouteCannotPassAReplyOn() {
    assertThat(rejections(run(LINE + "; M -- X", "", adversary("relay", "relay to X"))))
        .containsExactly("X rrep off-route");
  }

  /** S makes the request's authenticator and T the reply's, and each verifies the other's. */
  @ParameterizedTest
  @CsvSource({"'', 4", "without request-mac, 3", "'without request-mac, reply-mac', 2"})
  void aCheckThatIsSwitchedOffCostsNothing(String settings, BigDecimal macs) {
    assertThat(Fixtures.figure(run("S -- T", settings, ""), "macs")).isEqualByComparingTo(macs);
  }
}
