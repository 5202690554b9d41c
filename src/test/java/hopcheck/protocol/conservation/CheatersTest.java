package hopcheck.protocol.conservation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hopcheck.Fixtures;
import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Unaccounted;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.search.Fuzzer;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs against the clock. A third node that finds a link out of balance distrusts both its ends.
 */
class CheatersTest {
  private static final String LINE = "S -- A -- M -- B -- C -- T capacity 1Mbps queue 10";

  private static RunResult run(String network, String settings, String rest) {
    return Run.play(Fixtures.scenario(text(network, settings, rest)));
  }

  private static String text(String network, String settings, String rest) {
    return "network { %s }; protocol shortest-path; protocol flow-conservation { %s }; send S -> T rate 400kbps size 500B for 30s; %s"
        .formatted(network, settings, rest);
  }

  private static String distrusted(RunResult run) {
    return run.distrust().keySet().stream().map(NodeId::text).collect(Collectors.joining(" "));
  }

  private static double of(RunResult run, String figure) {
    return Fixtures.figure(run, figure).doubleValue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
adversary M | '' | ''
adversary M { on data { drop 1% } } | M | ''
adversary M { on data { drop pretend forwarded } } | B M | ''
adversary M { on data { drop pretend unreceived } } | A M | ''
adversary M { on data { drop 0.1% pretend forwarded } } | M | ''
adversary M { on data { drop 30% pretend forwarded }; on own advert { drop } } | A B M | ''
adversary M { on own advert { drop 30% } } | '' | ''
adversary M { on data { drop 30% pretend forwarded }; on own advert after 5s { replay advert } } | B M | ''
adversary M { on data { drop pretend forwarded }; on own advert { relay { confirm B } } } | A B M | ''
adversary M { on own advert { relay { s-out B, 1MB } } } | B M | ''
adversary M { on own advert { relay { s-out T, 1 } } } | M | ''
adversary M { on advert { relay; replay advert } } | '' | ''
adversary M { on advert from A { forge advert { author C; i-in B, 7 } } } | '' | ''
adversary M { can duplicate; on data { drop 50% send duplicate } } | '' | detection
adversary M, B { can collude; on data from A { drop 50% pretend delivered } } | '' | detection
""")
  void aCheaterMeetsItsFate(String adversary, String distrusted, String violated) {
    Scenario scenario = Fixtures.scenario(text(LINE, "", adversary));
    RunResult run = Run.play(scenario);
    assertThat(distrusted(run)).isEqualTo(distrusted);
    assertThat(
            Stream.of("soundness", "detection")
                .filter(run.violations()::containsKey)
                .collect(Collectors.joining()))
        .isEqualTo(violated);
    assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of("")))).isEqualTo(scenario);
  }

  @Test
  void replaysAndForgeriesAreRejectedByName() {
    String forger =
        "adversary M { on advert from A { relay; forge advert { author C; i-in B, 7 } } }";
    String network = LINE + "; A -- B metric 9 capacity 1Mbps";
    assertThat(Fixtures.rejections(run(network, "", forger)))
        .contains("B advert sequence", "B advert advert-signature", "A advert neighbour");
    assertThat(run(LINE, "without advert-signature", forger).violations()).containsKey("soundness");
  }

  /** X has no route, and so it is X that drops. */
  @Test
  void misroutingKeepsTheCheatersBalances() {
    RunResult run =
        run(LINE + "; M -- X -- Y capacity 1Mbps", "", "adversary M { on data { relay to X } }");
    assertThat(of(run, "delivered")).isZero();
    assertThat(distrusted(run)).isEqualTo("X");
  }

  @Test
  void aLinkThatLosesPacketsRaisesDistrustInBothEnds() {
    RunResult run =
        run(
            "S -- A capacity 1Mbps; A -- B capacity 1Mbps loss 20% queue 5; B -- T capacity 1Mbps",
            "patience 9", "");
    assertThat(distrusted(run)).isEqualTo("A B");
    assertThat(run.violations()).doesNotContainKey("soundness");
  }

  /** A's advertisements travel over the lossy direction, and the data does not. */
  @Test
  void lostAdvertisementsAreSentAgain() {
    String network =
        "S -> A capacity 410kbps queue 2; A -> S capacity 410kbps queue 2 loss 40%; A -- T capacity 410kbps queue 2; S -- X capacity 1Mbps";
    assertThat(distrusted(run(network, "period 200ms; patience 20; without advert-signature", "")))
        .isEmpty();
    assertThat(distrusted(run(network, "period 200ms; patience 0; without advert-signature", "")))
        .contains("A");
  }

  /** M books a lie that is within B·P of the truth. Only a node that hears both ends can tell. */
  @Test
  void theBoundIsTighterForANodeThatHearsBothEnds() {
    Parameters rules =
        new Parameters(
            false,
            100,
            3,
            0,
            Checks.without(Set.of("advert-signature")),
            (a, b) -> new Parameters.Allowance(1, 0, 1, Parameters.Allowance.Kind.TWO_WAY));
    List<String> accusations = new ArrayList<>();
    Map<String, ConservationNode> nodes = new TreeMap<>();
    for (String name : List.of("I", "J", "both", "one")) {
      nodes.put(
          name,
          new ConservationNode(
              new NodeId(name),
              rules,
              new KeyDirectory(1).keyringOf(name),
              (observer, accused, by) -> accusations.add(observer + " " + accused)));
    }
    for (String link : List.of("I J", "J I", "both I", "both J", "one I")) {
      nodes.get(link.split(" ", 2)[0]).link(new NodeId(link.split(" ", 2)[1]), true, 0);
    }
    Advert ofJ = nodes.get("J").advertise(50);
    Stream.of("I", "both").forEach(node -> nodes.get(node).hear(ofJ, 50));
    nodes.get("I").sent(new NodeId("J"), 11, true, true);
    Advert ofI = nodes.get("I").advertise(60);
    Stream.of("one", "both").forEach(node -> nodes.get(node).hear(ofI, 60));
    assertThat(accusations).containsExactly("both I", "both J");
  }

  @ParameterizedTest
  @CsvSource({
    "forwarded, 0",
    "forwarded, 0.2",
    "forwarded, 1",
    "unreceived, 0.2",
    "unreceived, 0.8"
  })
  void withNoMobilityTheEstimateIsTheDropRate(String pretence, double share) {
    String dropper = "adversary M { on data { drop %s pretend %s } }".formatted(share, pretence);
    assertThat(of(run(LINE, "without advert-signature", dropper), "loss-estimate"))
        .isCloseTo(share, within(0.02));
  }

  /** Section 5.3: to 1, and to minus the share that is forwarded. */
  @ParameterizedTest
  @CsvSource({"forwarded, 1", "unreceived, -0.6"})
  @Tag("slow")
  void underFastMobilityItTendsToThePapersLimits(String pretence, double limit) throws IOException {
    String text = Files.readString(Path.of("examples/flow-conservation/figures-2-and-3.hop"));
    RunResult run =
        Run.play(
            Fixtures.scenario(
                text.replace("every = 100s", "every = 20ms")
                    .replace("= forwarded", "= " + pretence)
                    .replace("for 1h", "for 300s")
                    .replaceAll("at (\\d{4}|[3-9]\\d\\d)s send.*", "")
                    .replaceFirst("(?s)at \\d+s send[^\\n]*\\s*$", "")));
    assertThat(of(run, "loss-estimate")).isCloseTo(limit, within(0.03));
  }

  @ParameterizedTest
  @CsvSource({
    "shortest-path, '', 0.05",
    "ecmp, '', 0.05",
    "delay-ordered, '', 0.05",
    "delay-ordered, kind reliability; using reliability, 0.05",
    "gtsr, '', 0.05",
    "gtsr, game online, 0.05",
    "gtsr, attack nodes, 0.05",
    "gtsr, attack both, 0.05"
  })
  @Tag("slow")
  void deliveryRecoversWhenRoutingHeedsDistrust(String protocol, String settings, double limit) {
    String text =
        """
        network { S -- A -- M -- B -- T capacity 1Mbps queue 10 reliability 0.9; S -- C -- D -- E -- F -- T capacity 1Mbps queue 10 reliability 0.9 }
        protocol %s { %s; %s }
        protocol flow-conservation { without advert-signature }
        adversary M { on data after 20s { drop pretend forwarded } }
        send S -> T rate 400kbps size 500B for 120s
        """;
    assertThat(of(Run.play(Fixtures.scenario(text.formatted(protocol, settings, ""))), "drop-rate"))
        .isGreaterThan(0.4);
    assertThat(
            of(
                Run.play(Fixtures.scenario(text.formatted(protocol, settings, "distrust 10"))),
                "drop-rate"))
        .isBetween(0.001, limit);
  }

  /** M is on the shortest path, and starts to drop at 5 s. Its neighbours lose nothing. */
  @ParameterizedTest
  @CsvSource({"aodv", "srp-qos", "dv-srp"})
  void deliveryRecoversWhenRepairAvoidsWhoLacksTraffic(String protocol) {
    String text =
        """
        network { S -- A -- M -- B -- T capacity 1Mbps queue 10; S -- C -- D -- E -- F -- T capacity 1Mbps queue 10 }
        protocol %s { repair on }
        protocol flow-conservation { avoid 30%%; monitoring %s }
        adversary M { on data after 5s { drop } }
        send S -> T rate 80kbps for 100s
        """;
    RunResult unwatched = Run.play(Fixtures.scenario(text.formatted(protocol, "off")));
    assertThat(of(unwatched, "delivered")).isEqualTo(50);
    assertThat(of(unwatched, "advert-sent")).isZero();
    assertThat(unwatched.properties()).doesNotContainKey("detection");
    assertThat(of(Run.play(Fixtures.scenario(text.formatted(protocol, "on"))), "delivery-ratio"))
        .isBetween(0.9, 0.98);
  }

  /** A loses 1% of a large flow to its queue, and M drops a fifth of a small one. */
  @Test
  void theRankingPutsAQuietDropperBeforeABusyNode() {
    RunResult run =
        Run.play(
            Fixtures.scenario(
                """
                network { U -- A capacity 100Mbps queue 5; A -- V capacity 10Mbps queue 5; S -- M -- T capacity 1Mbps queue 5 }
                protocol shortest-path
                protocol flow-conservation { without advert-signature }
                adversary M { on data where nth % 5 = 0 { drop pretend forwarded } }
                send U -> V rate 10.1Mbps for 60s
                send S -> T rate 8kbps for 60s
                send T -> S rate 8kbps for 60s
                """));
    assertThat(run.distrust().get(new NodeId("A")))
        .isGreaterThan(run.distrust().getOrDefault(new NodeId("M"), 0L));
    assertThat(run.ranking().get(0)).isEqualTo(new Unaccounted(new NodeId("M"), 24_000, 120_000));
    assertThat(of(run, "dropper-rank")).isEqualTo(1);
  }

  @Test
  void aDropperThatTiesWithItsNeighbourIsNotFirst() {
    assertThat(
            of(
                run(LINE, "", "adversary M { on data { drop 20% pretend forwarded } }"),
                "dropper-rank"))
        .isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
protocol aodv; discover S -> T; protocol flow-conservation { avoid 50% } | add 'repair on'
protocol ecmp; protocol flow-conservation { avoid 50% } | use its setting 'distrust'
protocol flow-conservation { monitoring off } | has no protocol
protocol ecmp; protocol flow-conservation { jitter 1.5s } | at most half the period
protocol ecmp { period 1s }; protocol flow-conservation | unknown setting
protocol ecmp; protocol flow-conservation; protocol gtsr | a second protocol
protocol ecmp { distrust 1 } | raises distrust
protocol ecmp; adversary M { on data { drop pretend forwarded } } | nothing counts these packets
protocol ecmp; protocol flow-conservation; adversary M { on data { drop pretend forwraded } } | forwarded
protocol ecmp; protocol flow-conservation; adversary M { on data { drop send duplicate } } | can duplicate
protocol ecmp; protocol flow-conservation; adversary M { on own advert { relay { o-out T } } } | a neighbour and an amount
protocol ecmp; protocol flow-conservation; adversary M { at 1s { forge advert } } | cannot send that packet
protocol ecmp; protocol flow-conservation | needs each link's capacity
protocol flow-conservation | beside a routing protocol
""")
  void whatCannotWorkIsRefused(String text, String reason) {
    assertThatThrownBy(
            () -> Run.play(Fixtures.scenario("network { S -- M -- T }; send S -> T; " + text)))
        .isInstanceOfAny(BadInput.class, BadValue.class)
        .hasMessageContaining(reason);
  }

  @Test
  @Tag("slow")
  void aRandomSearchFindsTheDuplicatesAndNothingElse() {
    Function<String, Set<Verdict>> search =
        powers ->
            Set.copyOf(
                Fuzzer.search(
                        Fixtures.discovery(
                            "flow-conservation",
                            "S -- M -- T",
                            "without advert-signature",
                            "adversary M { adverts 9; " + powers + " }"),
                        1500,
                        runs -> {})
                    .properties()
                    .values());
    assertThat(search.apply("edits 0")).containsOnly(Verdict.UNKNOWN);
    assertThat(search.apply("edits 0; can duplicate")).contains(Verdict.VIOLATED);
  }

  private static RunResult onThreeNodes(String rest) {
    return Run.play(
        Fixtures.scenario(
            "network { S -- M -- T capacity 1Mbps queue 10 }; protocol flow-conservation; "
                + rest));
  }

  @Test
  void theMonitorsWaitForAFlowThatFindsItsRouteLate() {
    RunResult run =
        onThreeNodes(
            "protocol srp-qos; adversary M { on data { drop } }; at 60s discover S -> T; send S -> T rate 400kbps size 500B for 70s");
    assertThat(distrusted(run)).isEqualTo("M");
    assertThat(of(run, "detection-time")).isLessThan(2.1);
  }

  @Test
  void theMonitorsStopIfAFlowNeverFindsARoute() {
    RunResult run =
        onThreeNodes(
            "protocol srp-qos; adversary M { on rreq { drop } }; discover S -> T; send S -> T rate 400kbps size 500B for 10s");
    assertThat(run.routes()).isEmpty();
    // Three nodes, until the send buffer is empty at 40 s and the last advertisements are in.
    assertThat(of(run, "advert-sent")).isLessThan(3 * 62 / 1.5);
  }

  @Test
  void distrustFromBeforeTheFirstDropDetectsNothing() {
    RunResult run =
        onThreeNodes(
            "protocol shortest-path; adversary M { can duplicate; on data after 10s { drop send duplicate } }; at 1s send S -> T rate 2Mbps size 500B for 200ms; at 10s send S -> T rate 400kbps size 500B for 30s");
    assertThat(distrusted(run)).contains("M");
    assertThat(run.violations()).containsKey("detection");
  }

  @Test
  void thereIsNoDetectionTimeWhileADropperIsAtLarge() {
    RunResult run =
        run(
            LINE,
            "",
            "adversary M { on data { drop 20% } }; adversary C { can duplicate; on data { drop 50% send duplicate } }");
    assertThat(distrusted(run)).isEqualTo("M");
    assertThat(run.figures().keySet()).noneMatch(figure -> figure.name().equals("detection-time"));
  }

  @Test
  void aHoldsSaysWhatItPassesOver() {
    assertThat(
            run(LINE, "without drain", "adversary M { on data { drop 0.1% pretend forwarded } }")
                .caveats())
        .singleElement()
        .asString()
        .contains("M has dropped", "unnoticed");
    assertThat(run(LINE, "", "at 1s send A -> M rate 2Mbps size 500B for 1s").caveats())
        .singleElement()
        .asString()
        .startsWith("soundness excuses the distrust in A");
    assertThat(run(LINE, "", "adversary M { on data { drop 40% } }").caveats()).isEmpty();
  }

  @Test
  void aBreakOfItsLinkDoesNotExcuseASilentDropper() {
    String silent =
        "protocol shortest-path; adversary M { on data { drop }; on own advert { drop } }; send S -> T rate 100kbps size 500B for 8s";
    RunResult run = onThreeNodes(silent + "; switch S every 500ms for 60s");
    assertThat(distrusted(run)).contains("M");
    assertThat(run.violations()).doesNotContainKeys("detection", "soundness");
  }

  @Test
  void detectionIsUnknownInStepsThatDoNotSettle() {
    RunResult run =
        Run.play(
            Fixtures.discovery(
                "flow-conservation",
                "S -- M -- T",
                "",
                "adversary M; steps { S chooses { path S, M, T }; S emits; tick; M drops }"));
    assertThat(run.properties())
        .containsEntry("detection", Verdict.UNKNOWN)
        .containsEntry("soundness", Verdict.HOLDS);
  }

  @Test
  void aRunSaysWhenNoCheaterHasDropped() {
    assertThat(run(LINE, "", "adversary M").caveats())
        .anyMatch(caveat -> caveat.contains("nothing to judge"));
  }
}
