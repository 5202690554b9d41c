package hopcheck.protocol.delay;

import static hopcheck.Fixtures.figure;
import static hopcheck.Fixtures.rejections;
import static hopcheck.Fixtures.routes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.harness.Route;
import hopcheck.network.NodeId;
import hopcheck.result.Caveat;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Scenario;
import hopcheck.search.CheckResult;
import hopcheck.search.Checker;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.tla.TlcOptions;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DelayOrderedTest {
  private static final String DETOUR =
      "S -- X metric 5 delay 0ms; S -- A -- X -- T metric 1 delay 0ms";

  /** The example of docs/delay-ordered.md: a path is as bad as its worst link. */
  public static final class WorstLink implements Metric {
    @Override
    public String name() {
      return "worst-link";
    }

    @Override
    public BigDecimal initial(BigDecimal largestWeight) {
      return BigDecimal.ZERO;
    }

    @Override
    public BigDecimal extend(BigDecimal path, BigDecimal weight) {
      return path.max(weight);
    }

    @Override
    public boolean higherIsBetter() {
      return false;
    }
  }

  private static RunResult run(String network, String settings, String rest) {
    return Run.play(Fixtures.discovery("delay-ordered", network, settings, rest));
  }

  /** With no latency, the set-up time is the delay of the route. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      # (3), (4) and (5)
      2   | 3   | scale 10ms                                           | 0.05
      0.5 | 0.2 | kind reliability; scale 1s                           | 0.9
      7   | 4   | kind flow; scale 10ms                                | 0.03
      # Figure 1: 300 ms at 10%, by each timing
      0.5 | 0.2 | kind reliability; mapping log                        | 0.3
      0.5 | 0.2 | kind reliability; mapping log; timing global         | 0.3
      0.5 | 0.2 | kind reliability; mapping log; timing local          | 0.3
      # (15): 1/10 + 1/1000
      1   | 3   | kind flow; timing local; scale 1s; max-nodes 10      | 0.101
      90  | 9   | mapping log; scale 1s                                | 2
      100 | 1   | kind flow; mapping log; scale 1s                     | 2
      2   | 3   | cap 35ms                                             | 0.035
      0   | 0.5 | kind reliability; mapping log; cap 2s                | 2
      2   | 3   | resolution 8ms                                       | 0.048
      2   | 3   | legacy A                                             | 0.03
      2   | 3   | legacy 100%                                          | 0
      2   | 3   | drift 10%; fast A                                    | 0.051
      2   | 3   | drift 10%; fast A; timing global                     | 0.055
      """)
  void aPathWaitsAsThePaperSays(String first, String second, String settings, BigDecimal seconds) {
    RunResult run =
        run(
            "S -- A metric %s delay 0ms; A -- T metric %s delay 0ms".formatted(first, second),
            settings,
            "");
    assertThat(figure(run, "setup-time")).isEqualByComparingTo(seconds);
  }

  @Test
  void aBetterRequestMovesTheTimerForwardAndNeverBack() {
    assertThat(figure(run(DETOUR, "", ""), "setup-time")).isEqualByComparingTo("0.03");
    // T's timer is set for 50 ms, and the better request of 45 ms would be due at 55 ms.
    RunResult late =
        run(
            "S -- T metric 5 delay 0ms; S -- A metric 1 delay 0ms; A -> T metric 1 delay 35ms; T -> A delay 0ms",
            "",
            "");
    assertThat(routes(late)).containsExactly("S A T = 2");
    assertThat(figure(late, "setup-time")).isEqualByComparingTo("0.05");
  }

  @Test
  void aGlobalClockCountsFromEachDiscoverysStart() {
    assertThat(routes(run(DETOUR, "timing global", "at 1s discover S -> T")))
        .containsExactly("S A X T = 3", "S A X T = 3");
  }

  @ParameterizedTest
  @CsvSource({
    "2, threshold 4, 1",
    "2, threshold 3.9, 0",
    "0.5, kind reliability; threshold 25%, 1",
    "0.5, kind reliability; threshold 26%, 0",
    "0, kind reliability, 1",
    "0, kind reliability; mapping log, 0",
    "0, kind reliability; mapping log; timing local, 0"
  })
  void aPathBelowTheThresholdIsDiscarded(String weight, String settings, int routes) {
    RunResult run = run("S -- A -- T metric " + weight, settings, "");
    assertThat(run.routes()).hasSize(routes);
    assertThat(rejections(run))
        .hasSize(1 - routes)
        .allMatch(rejection -> rejection.endsWith("rreq threshold"));
  }

  @Test
  void aLegacyNodeLeavesItsLinkOutOfTheMetric() {
    Route route =
        run(
                "S -- \"New York\" metric 9; \"New York\" -- York -- T metric 1",
                "legacy \"New York\", York",
                "")
            .routes()
            .get(0);
    assertThat(List.of(route.metric(), route.actual().orElseThrow()))
        .map(BigDecimal::intValueExact)
        .containsExactly(1, 11);
  }

  @Test
  void localTimingAddsNothingToARequest() {
    Scenario local = Fixtures.discovery("delay-ordered", "S -- T", "timing local", "");
    Message sent =
        Fixtures.sent(
            Fixtures.<Message>routing(local).node(new NodeId("S")).discover(new NodeId("T")));
    assertThat(HexFormat.of().formatHex(sent.encode()))
        .isEqualTo("01" + "0000000153" + "0000000154" + "0000000000000001");
  }

  @ParameterizedTest
  @CsvSource({
    "first-request, '', S X T = 6, 4, 2",
    "dsr, '', S X T = 6;S B C D T = 4, 6, 6",
    "best-reply, wait 1ms, S X T = 6, 6, 2",
    "best-reply, wait 3ms, S B C D T = 4, 6, 4",
    "better-requests, '', S A X T = 6;S A X T = 3, 7, 6"
  })
  void eachAlternativeDoesWhatSectionThreeSays(
      String protocol, String settings, String routes, int requests, int replies) {
    String side = protocol.equals("first-request") ? "S -- B" : "S -- B -- C -- D -- T";
    RunResult run =
        Run.play(
            Fixtures.discovery(
                protocol, "S -- X metric 5; S -- A -- X -- T; " + side, settings, "send S -> T"));
    assertThat(routes(run)).containsExactly(routes.split(";", -1));
    assertThat(List.of("rreq-sent", "rrep-sent", "delivered"))
        .map(name -> figure(run, name).intValue())
        .containsExactly(requests, replies, run.routes().size());
  }

  @Test
  void anAdversaryWaitsUnlessARuleSaysOtherwise() {
    String network = "S -- A -- T metric 2; S -- M metric 9; M -- T";
    assertThat(routes(run(network, "", "adversary M"))).containsExactly("S A T = 4");
    assertThat(routes(run(network, "", "adversary M { on rreq { relay } }")))
        .containsExactly("S M T = 10");
  }

  @Test
  void onlyLinksThatWereUpCountAgainstARoute() {
    assertThat(run(DETOUR, "", "at 1s link A -- X up").violations()).isEmpty();
    assertThat(run(DETOUR, "", "at 15ms link A -- X up").violations())
        .containsEntry(
            "optimality", "the route S -- X -- T is worth 6, and S -- A -- X -- T is worth 3");
  }

  @Test
  @Tag("slow")
  void aUsersOwnMetricRunsAndIsChecked() {
    Scenario scenario =
        Fixtures.discovery(
            "delay-ordered",
            "S -- T metric 5 delay 0ms; S -- A -- B -- T metric 4 delay 0ms",
            "kind worst-link",
            "");
    assertThat(routes(Run.play(scenario))).containsExactly("S A B T = 4");
    assertThat(
            new Checker(scenario, scenario.properties(), true)
                .check(TlcOptions.DEFAULT)
                .properties())
        .containsEntry("optimality", Verdict.HOLDS);
  }

  @Test
  void plainSrpQosSeesOnlyTheRoutesOfTheFirstCopies() {
    assertThat(routes(Fixtures.run(DETOUR, "", ""))).containsExactly("S X T = 6");
    assertThat(routes(Fixtures.run(DETOUR, "ordering delay", ""))).containsExactly("S A X T = 3");
    assertThat(Fixtures.run(DETOUR, "", "").properties()).doesNotContainKey("optimality");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      metric 1       | delay-ordered { timing local; mapping log }                | use 'mapping linear' or
      metric 1       | delay-ordered { timing local; kind reliability }           | use 'mapping log' or
      metric 1       | delay-ordered { timing local; kind worst-link }            | link delays that add up
      metric 1       | delay-ordered { timing local; kind flow; mapping log }     | a mapping of its own
      metric 1       | delay-ordered { timing local; cap 1s }                     | 'cap' needs a path's value
      metric 1       | delay-ordered { timing local; threshold 3 }                | 'threshold' needs a path's value
      metric 40      | delay-ordered { timing local; kind flow }                  | too fine for the clock's resolution
      capacity 1Mbps | delay-ordered { timing local; kind flow; using capacity }  | too fine for the clock's resolution
      metric 1.5     | delay-ordered { timing local; kind flow }                  | needs whole weights
      metric 1       | delay-ordered { max-nodes 5 }                              | local flow mapping alone
      metric 1       | delay-ordered { scale 0 }                                  | no request would wait
      metric 1e12    | delay-ordered                                              | more than three years
      metric -1      | delay-ordered                                              | no weight of a distance metric
      metric 2       | delay-ordered { kind reliability }                         | no weight of a reliability metric
      metric 1       | delay-ordered { using capacity }                           | has no capacity
      metric 1       | delay-ordered { kind reliability; threshold 2 }            | no path can meet
      metric 1       | delay-ordered { kind distanse }                            | did you mean 'distance'
      metric 1       | delay-ordered { legacy Q }                                 | unknown node 'Q'
      metric 1       | delay-ordered { legacy 1% }                                | is nobody
      metric 1       | delay-ordered { legacy 120% }                              | from 0% to 100%
      metric 1       | delay-ordered { drift 100% }                               | below 100%
      metric 1       | delay-ordered { fast A }                                   | no effect
      metric 1       | dsr { scale 1s }                                           | unknown setting 'scale'
      metric 1       | delay-ordered; adversary A { on rreq { relay { metric -1 } } } | neither negative
      metric 1       | delay-ordered { timing local }; adversary A { on rreq { relay { metric 1 } } } | no packet has a metric
      metric 1       | srp-qos { scale 1s }                                       | without 'ordering delay'
      metric 1       | srp-qos; expect optimality holds                           | does not have this property
      metric -1      | srp-qos { ordering delay }                                 | no metric may be negative
      metric 2       | srp-qos { ordering delay; aggregate product }              | no metric may be above 1
      """)
  void whatCannotWorkIsRefusedWithTheReason(String attributes, String protocol, String reason) {
    assertThatThrownBy(
            () ->
                Fixtures.scenario(
                    "network { S -- A -- T %s }; discover S -> T; protocol %s"
                        .formatted(attributes, protocol)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(reason);
  }

  private static CheckResult check(String network, String settings, String rest) {
    return new Checker(
            Fixtures.discovery("delay-ordered", network, settings, rest),
            List.of("optimality"),
            true)
        .check(TlcOptions.DEFAULT);
  }

  @Test
  void aSearchCoversEachChoiceOfLegacyNodes() {
    Scenario scenario = Fixtures.discovery("delay-ordered", DETOUR, "legacy 25%", "");
    assertThat(scenario.cases().map(one -> one.settings().stated().get("legacy")))
        .containsExactly("A", "S", "T", "X");
  }

  @Test
  @Tag("slow")
  void aHoldsOnOneDrawSaysSo() {
    assertThat(
            check(
                    "S -- 1 -- 2 -- 3 -- 4 -- 5 -- 6 -- 7 -- T delay 0ms",
                    "legacy 25%; drift 10%; resolution 1ms",
                    "")
                .caveats())
        .extracting(Caveat::text)
        .containsExactly(
            "the search covers only the clocks that seed 1 draws",
            "the search covers only the legacy nodes that seed 1 draws");
  }

  @Test
  @Tag("slow")
  void aLinkLosesNothingBeforeItGoesDown() {
    assertThat(check(DETOUR, "", "at 5s link S -- A down").properties())
        .containsEntry("optimality", Verdict.HOLDS);
  }

  @Thorough
  @Test
  @Tag("slow")
  void theTablesCoverWhatColludersPassOnFromEachOther() {
    CheckResult result =
        check(
            "S -- M -- A -- N -- T metric 2 delay 0ms",
            "",
            "adversary M, N { can collude; replies 0; edits 0 }");
    assertThat(result.complete()).isTrue();
    assertThat(result.extent().states()).isGreaterThan(100);
  }

  /** M takes A's echo of its own lie for a better request, so that each points at the other. */
  @Test
  void aReplyDoesNotCircle() {
    RunResult run =
        Run.play(
            Fixtures.discovery(
                "better-requests",
                "S -- M metric 9; M -- A -- T metric 1",
                "",
                "adversary M { on rreq from S { relay { metric 0 } } }"));
    assertThat(figure(run, "rrep-sent")).isBetween(BigDecimal.valueOf(2), BigDecimal.TEN);
  }

  @ParameterizedTest
  @CsvSource({"delay-ordered, scale 10ms", "srp-qos, ordering delay"})
  void aNodeThatAScriptHoldsBackSendsOnce(String protocol, String settings) {
    RunResult run =
        Run.play(
            Fixtures.discovery(
                protocol, DETOUR, settings, "adversary X { on rreq from S { delay 500ms } }"));
    assertThat(figure(run, "rreq-sent")).isEqualByComparingTo("3");
  }

  @ParameterizedTest
  @CsvSource({"cap 0, no request would wait", "threshold 7ms, found '7ms'"})
  void aSettingThatWouldMisleadIsRefused(String settings, String reason) {
    assertThatThrownBy(() -> run(DETOUR, settings, ""))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(reason);
  }

  /** Only from 30ms to 60ms does M's request capture X and spare Y, and nothing is due then. */
  @Test
  @Tag("slow")
  void aSearchLetsAnAdversarySendWhenNothingElseIsDue() {
    String network =
        String.join(
            " delay 0ms;",
            "S -- A metric 10",
            "A -- X metric 1",
            "X -- T metric 5",
            "S -- B metric 8",
            "B -- Y metric 0",
            "Y -- T metric 12",
            "S -> M metric 20",
            "M -> X metric 4",
            "M -> Y metric 5",
            "");
    assertThat(check(network, "", "adversary M { requests 1; replies 0; edits 0 }").properties())
        .containsEntry("optimality", Verdict.VIOLATED);
  }
}
