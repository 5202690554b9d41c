package hopcheck.protocol.dvsrp;

import static hopcheck.Fixtures.figure;
import static hopcheck.Fixtures.rejections;
import static hopcheck.Fixtures.routes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.harness.RoutingDeployment;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.result.RunResult;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.trace.Trace;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are worked out from the paper. */
class DvSrpNodeTest {
  private static final String LINE = "S -- A -- M -- B -- T";

  private static RunResult run(String network, String settings, String rest) {
    return Run.play(Fixtures.discovery("dv-srp", network, settings, rest));
  }

  private static long count(RunResult run, String name) {
    return figure(run, name).longValueExact();
  }

  private static String everySecond(int discoveries) {
    return IntStream.range(1, discoveries)
        .mapToObj(i -> "; at " + i + "s discover S -> T")
        .collect(Collectors.joining());
  }

  @Property(tries = 100, seed = "11")
  void everyRouteHasItsTrueLengthAndCarriesData(
      @ForAll long seed, @ForAll boolean hardened, @ForAll boolean chained) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(12);
    IntFunction<String> name = i -> i == 0 ? "S" : i == size - 1 ? "T" : "n" + i;
    int[][] distance = new int[size][size];
    Arrays.stream(distance).forEach(row -> Arrays.fill(row, size));
    List<String> links = new ArrayList<>();
    for (int i = 1; i < size; i++) {
      for (int other : List.of(random.nextInt(i), random.nextInt(i))) {
        links.add(name.apply(i) + " -- " + name.apply(other));
        distance[i][other] = 1;
        distance[other][i] = 1;
      }
    }
    for (int via = 0; via < size; via++) {
      for (int[] row : distance) {
        for (int to = 0; to < size; to++) {
          row[to] = Math.min(row[to], row[via] + distance[via][to]);
        }
      }
    }
    RunResult run =
        run(
            String.join(";", links),
            (hardened ? "variant hardened;" : "") + (chained ? "" : "origin signature"),
            "send S -> T");
    assertThat(run.rejections()).isEmpty();
    assertThat(run.violations()).isEmpty();
    assertThat(run.routes().get(0).hops()).isEqualTo(distance[0][size - 1]);
    assertThat(run.routes()).allMatch(route -> route.hops() == route.path().size() - 1);
    assertThat(count(run, "delivered"))
        .isEqualTo(count(run, "sent"))
        .isEqualTo(run.routes().size());
  }

  @Test
  void routeIdentifiersKeepTwoRoutesApartWhereTheyShareNodes() {
    String fork = "S -- A -- B -- T; A -- C -- D -- T";
    assertThat(routes(run(fork, "", ""))).containsExactly("S A B T = 3", "S A C D T = 4");
    for (String link : List.of("B -- T", "C -- D")) {
      RunResult cut = run(fork, "", "at 1s link " + link + " down; at 2s send S -> T");
      assertThat(List.of(count(cut, "sent"), count(cut, "delivered"))).containsExactly(2L, 1L);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      B rreq request-count | origin signature; without origin | relay { limit 3 }          | relay
      B rreq request-chain | variant published | relay { shorten 2 }                        | relay
      B rreq origin        | variant published | relay { signature forged }                 | relay
      B rreq origin        | variant published | relay { element 2 }                        | relay
      B rreq origin        | origin signature  | relay { chain own }                        | relay
      T rreq request-mac   | variant published | relay { mac forged }                       | relay
      T rreq request-mac   | variant hardened; without origin | relay { limit 15 }          | relay
      A rrep forward-list  | variant published | relay { inflate 1 }                        | relay { inflate 1 }
      A rrep blacklist     | variant published | relay; relay { inflate 1 }                 | relay
      A rrep reply-count   | variant published | relay                                      | relay { count 5 }
      A rrep reply-chain   | variant published | relay                                      | relay { shorten 2 }
      A rrep route-length  | variant published | relay                                      | relay { shorten 1 }
      A rrep origin        | variant published | relay                                      | relay { chain own }
      A rrep reply-limit   | replies 2         | relay                                      | relay 3 times
      S rrep reply-mac     | variant published | relay                                      | relay { mac forged }
      S rrep reply-mac     | variant hardened  | relay                                      | relay { route-id new }
      """)
  void aCheckRejectsUntilItIsSwitchedOff(
      String rejection, String settings, String onRequest, String onReply) {
    String adversary =
        "adversary M { on rreq { %s }; on rrep { %s } }".formatted(onRequest, onReply);
    String check = rejection.substring(rejection.lastIndexOf(' ') + 1);
    assertThat(rejections(run(LINE, settings, adversary))).containsExactly(rejection);
    assertThat(rejections(run(LINE, settings + "; without " + check, adversary)))
        .doesNotContain(rejection);
  }

  /** So the printed protocol, which asks it of every successor, completes no discovery. */
  @Test
  void theDestinationIsOnNoForwardList() {
    Trace trace =
        Run.trace(Fixtures.discovery("dv-srp", "S -- A -- T -- B -- S -- T; A -- B", "", ""))
            .trace();
    assertThat(
            trace.states().stream()
                .flatMap(state -> state.changed().values().stream())
                .flatMap(node -> node.get("relayed").elements().stream())
                .flatMap(copy -> copy.get("forwardList").elements().stream())
                .map(Value::toString)
                .distinct())
        .containsExactlyInAnyOrder("A", "B");
  }

  @ParameterizedTest
  @CsvSource({
    "S -- M -- T; S -- T delay 1s, adversary M { can repeat; on rreq { repeat }; on overheard rrep { repeat } }",
    "S -- M -- A -- N -- T; M -- N loss 100%, adversary M { can collude; on rreq { tunnel to N; relay } }; adversary N { can collude }"
  })
  void aLinkThatTheReplyDidNotCrossHidesNoHops(String network, String adversaries) {
    assertThat(run(network, "", adversaries).violations())
        .containsKey("length")
        .doesNotContainKeys("freshness", "loop-freedom");
  }

  @Test
  void maxNodesIsTheLongestRoute() {
    assertThat(routes(run(LINE, "max-nodes 5", ""))).containsExactly("S A M B T = 4");
    assertThat(rejections(run(LINE, "max-nodes 4", ""))).containsExactly("T rreq request-count");
  }

  /**
   * On S -- A -- T with MNC 4: S hashes 4 times, A 3 and T 2 for the request, and S once on
   * overhearing A. With RL 3, T hashes 3 times, A twice and S once.
   */
  @Test
  void aDiscoveryComputesWhatThePaperAsksAndNoMore() {
    RunResult run = run("S -- A -- T", "max-nodes 4; origin signature", "");
    assertThat(
            Stream.of("hashes", "macs", "signatures", "verifications", "encryptions")
                .map(name -> count(run, name)))
        .containsExactly(16L, 4L, 2L, 4L, 4L);
  }

  @ParameterizedTest
  @CsvSource({
    "rreq, limit 2000000000, B rreq max-nodes",
    "rreq, count 2000000000, B rreq max-nodes",
    "rreq, count 0, B rreq max-nodes",
    "rrep, limit 2000000000, A rrep max-nodes"
  })
  void aHugeClaimIsRefusedWithoutHashing(String kind, String edit, String rejection) {
    RunResult attacked =
        run(LINE, "", "adversary M { on %s { relay { %s } } }".formatted(kind, edit));
    String quiet = kind.equals("rreq") ? "on rreq { relay to A }; can aim" : "on rrep { drop }";
    assertThat(rejections(attacked)).containsExactly(rejection);
    assertThat(count(attacked, "hashes"))
        .isLessThanOrEqualTo(count(run(LINE, "", "adversary M { " + quiet + " }"), "hashes"));
  }

  @Test
  void aHugeChainIndexCostsNoMoreThanTheCountsChain() {
    String adversary = "adversary M { at 1s { forge rreq { query 7; element %d } } }";
    RunResult attacked = run(LINE, "max-nodes 8", adversary.formatted(2_000_000_000));
    assertThat(rejections(attacked)).containsExactly("A rreq origin", "B rreq origin");
    assertThat(count(attacked, "hashes") - count(run(LINE, "max-nodes 8", "adversary M"), "hashes"))
        .isBetween(1L, 2 * 8L);
  }

  /**
   * Both ends sign discoveries 1, 4 and 7. Each is verified once, by the relay and by the other
   * end.
   */
  @Test
  void aCommitmentIsSignedPeriodicallyAndVerifiedOnce() {
    RunResult run = run("S -- A -- T", "commit-every 3", everySecond(8));
    assertThat(List.of(count(run, "routes"), count(run, "signatures"), count(run, "verifications")))
        .containsExactly(8L, 6L, 4L);
  }

  @Test
  void aChainThatRunsOutIsReplaced() {
    RunResult run = run("S -- A -- T", "chain-length 3", everySecond(8));
    assertThat(List.of(count(run, "routes"), count(run, "signatures"), count(run, "verifications")))
        .containsExactly(8L, 6L, 12L);
  }

  @Test
  void aLateJoinerWaitsForTheNextCommitment() {
    RunResult run =
        run("S -- A -- T", "commit-every 4", "at 500ms link S -- A up" + everySecond(6));
    assertThat(run.rejections())
        .singleElement()
        .matches(r -> r.check().equals("origin") && r.count() == 3);
    assertThat(run.routes()).hasSize(2);
  }

  @Test
  void aNodeThatMissesElementsCatchesUp() {
    String gap = "at 500ms link S -- A down; at 3500ms link S -- A up" + everySecond(5);
    assertThat(routes(run("S -- A -- T", "", gap))).hasSize(2);
  }

  /** A has 50 false replies to work off, at 1 ms each, when B's arrives after 7 ms. */
  @ParameterizedTest
  @CsvSource({"round-robin, 0.012, 0.016", "arrival, 0.055, 0.060"})
  void roundRobinLetsATrueReplyPastAFlood(String order, BigDecimal earliest, BigDecimal latest) {
    RunResult run =
        run(
            "S -- A -- B -- C -- T; A -- M -- T",
            "service-time 1ms; service-order " + order,
            "adversary M { on rrep { forge rrep 50 times } }");
    assertThat(routes(run)).containsExactly("S A B C T = 4");
    assertThat(figure(run, "setup-time")).isBetween(earliest, latest);
  }

  @ParameterizedTest
  @CsvSource({"published, false", "hardened, true"})
  void theAirShowsNoRouteIdentifierAndInHardenedNoHash(String variant, boolean hashHidden) {
    RoutingDeployment<Message> deployment =
        Fixtures.routing(Fixtures.discovery("dv-srp", "S -- T", "variant " + variant, ""));
    Node<Message> source = deployment.node(new NodeId("S"));
    NodeId target = new NodeId("T");
    Message reply =
        Fixtures.sent(
            deployment
                .node(target)
                .receive(new NodeId("S"), Fixtures.sent(source.discover(target))));
    Message read = ((Effect.Accept<Message>) source.receive(target, reply).get(0)).reply();
    String air = HexFormat.of().formatHex(reply.encode());
    assertThat(air).doesNotContain(read.routeId().toString());
    assertThat(air.contains(read.hash().toString())).isNotEqualTo(hashHidden);
    Header header = read.header();
    assertThat(HexFormat.of().formatHex(read.encode()))
        .isEqualTo(
            "02"
                + "0000000153"
                + "0000000154"
                + "0000000000000001"
                + "00000002"
                + header.anchor()
                + "00000001"
                + header.element()
                + "00000040"
                + header.signature()
                + header.mac()
                + "00000001"
                + read.hash()
                + read.routeId());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      origin signature; commit-every 2 | send S -> T                                  | has no effect
      service-order arrival            | send S -> T                                  | set 'service-time' too
      max-nodes 1                      | send S -> T                                  | from 2 to
      replies 2                        | adversary M { on rreq { relay { hash Z 0 1 } } } | unknown node 'Z'
      replies 2                        | send T -> S                                  | no route is sought
      replies 2                        | adversary M { on rreq { relay { route-id new } } } | only a reply has
      replies 2                        | adversary M { on rreq { relay { hash S } } } | takes a node's id and 2 numbers
      replies 2                        | adversary M { on rreq { relay 0 times } }    | from 1 to 1000
      """)
  void whatCannotWorkIsRefused(String settings, String rest, String message) {
    assertThatThrownBy(() -> run(LINE, settings, rest))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }
}
