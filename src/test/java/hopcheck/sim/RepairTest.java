package hopcheck.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.result.RunResult;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.text.BadInput;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows with no route, send buffers, route errors and the search for a new route. */
class RepairTest {
  /** The short path breaks at 5 s, unless a test leaves {@link #BREAK} out. */
  private static final String TWO_PATHS =
      "S -- A -- M -- B -- T capacity 1Mbps; S -- C -- D -- E -- F -- T capacity 1Mbps";

  private static final String BREAK = "at 5.05s link B -- T down; ";
  private static final String FLOW = "send S -> T rate 80kbps for 20s";

  private static RunResult run(String network, String protocol, String rest) {
    Scenario scenario =
        Fixtures.scenario("network { %s }; protocol %s; %s".formatted(network, protocol, rest));
    assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of("")))).isEqualTo(scenario);
    return Run.play(scenario);
  }

  private static double of(RunResult run, String figure) {
    return Fixtures.figure(run, figure).doubleValue();
  }

  /** Ten packets a second, of which those since 5.05 s meet the dead link. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "srp",
        "srp-qos",
        "dv-srp",
        "delay-ordered",
        "first-request",
        "best-reply",
        "aodv",
        "s-aodv",
        "aran"
      })
  void aBreakCostsOnePacketWithRepairAndAllTheRestWithout(String protocol) {
    RunResult repaired = run(TWO_PATHS, protocol + " { repair on }", BREAK + FLOW);
    assertThat(of(repaired, "delivered")).isEqualTo(199);
    assertThat(of(repaired, "rerr-sent")).isEqualTo(3);
    assertThat(repaired.notes()).isEmpty();
    assertThat(repaired.violations()).isEmpty();
    RunResult left = run(TWO_PATHS, protocol, BREAK + FLOW);
    assertThat(of(left, "delivered")).isEqualTo(51);
    assertThat(left.notes()).singleElement().asString().contains("S -> T broke", "'repair on'");
  }

  @Test
  void aFlowThatIsShutOutCountsInEveryFigure() {
    RunResult run =
        run(
            "S -- M -- T; U -- V",
            "aodv",
            "adversary M { on rreq { drop } }; send U -> V rate 80kbps for 20s; " + FLOW);
    assertThat(of(run, "sent")).isEqualTo(400);
    assertThat(of(run, "dropped-no-route")).isEqualTo(200);
    assertThat(of(run, "delivery-ratio")).isEqualTo(0.5);
    assertThat(of(run, "discoveries-failed")).isEqualTo(1);
    // Two requests and one reply.
    assertThat(of(run, "overhead")).isEqualTo(3 / 200.0);
    assertThat(run.flows().get(0).figures())
        .containsEntry(Figure.DELIVERY_RATIO, BigDecimal.ONE)
        .containsEntry(Figure.OVERHEAD, new BigDecimal("0.01"));
    assertThat(run.flows().get(1).figures())
        .containsEntry(Figure.DELIVERY_RATIO, BigDecimal.ZERO)
        .containsEntry(Figure.DISCOVERIES_FAILED, BigDecimal.ONE)
        .doesNotContainKey(Figure.OVERHEAD);
    assertThat(run.notes())
        .singleElement()
        .asString()
        .startsWith("no route was ever found for S -> T");
  }

  @Test
  void aSinglePacketWithNoRouteIsLost() {
    RunResult run =
        run("S -- M -- T", "srp", "adversary M { on rreq { drop } }; discover S -> T; send S -> T");
    assertThat(of(run, "dropped-no-route")).isEqualTo(1);
    assertThat(of(run, "drop-rate")).isEqualTo(1);
  }

  /** The route comes at 50.5 s, after the flow has ended at 50 s. */
  @ParameterizedTest
  @CsvSource({"80kbps, 500, 64", "8kbps, 50, 29"})
  void theSendBufferKeeps64PacketsFor30Seconds(String rate, int sent, int saved) {
    RunResult run =
        run(
            "S -- T capacity 1Mbps queue 5",
            "srp",
            "at 50.5s discover S -> T; send S -> T for 50s rate " + rate);
    assertThat(of(run, "delivered")).isEqualTo(saved);
    assertThat(of(run, "dropped-no-route")).isEqualTo(sent - saved);
  }

  /** Tries at 0, 0.5, 1.5, 3.5, 7.5, 15.5 and 25.5 s fail, and the one at 35.5 s finds the link. */
  @Test
  void aSourceWithDataBacksOff() {
    RunResult run =
        run("S -- T", "srp { repair on }", "at 30s link S -- T up; send S -> T rate 8kbps for 40s");
    assertThat(of(run, "discoveries-failed")).isEqualTo(7);
    assertThat(of(run, "dropped-no-route")).isEqualTo(6);
  }

  /**
   * RFC 3561, 6.3 and 10: tries at 0, 2.8 and 8.4 s, and the data is dropped at 19.6 s. The second
   * packet of a flow of 400 bps comes at 20 s, and starts afresh.
   */
  @ParameterizedTest
  @CsvSource({
    "aodv, 2.7s, 1s, 2, 1",
    "aodv, 2.9s, 1s, 3, 1",
    "aodv, 8.3s, 1s, 3, 1",
    "aodv, 8.5s, 1s, 3, 0",
    "s-aodv, 8.5s, 1s, 3, 0",
    "aodv, 22.7s, 21s, 5, 1",
    "aodv, 99s, 21s, 6, 0"
  })
  void aodvTriesThreeTimes(String protocol, String up, String length, int floods, int delivered) {
    String rest = "at %s link S -- T up; send S -> T rate 400bps for %s".formatted(up, length);
    RunResult run = run("S -- T", protocol + " { repair on }", rest);
    assertThat(of(run, "rreq-sent")).isEqualTo(floods);
    assertThat(of(run, "delivered")).isEqualTo(delivered);
    assertThat(of(run, "dropped-no-route")).isEqualTo(of(run, "sent") - delivered);
  }

  /** Sources come and go on a grid, so requests meet relays whose routes have expired. */
  @Property(tries = 30, seed = "1")
  void noSecureAodvSourceIsShutOut(
      @ForAll @Size(6) List<@IntRange(min = 1, max = 8) Integer> sources) {
    StringBuilder text =
        new StringBuilder("network grid of 3 by 3 nodes; protocol s-aodv { repair on }");
    for (int i = 0; i < sources.size(); i++) {
      text.append("; at %ds send %d -> 0 rate 80kbps for 1s".formatted(8 * i, sources.get(i)));
    }
    RunResult run = Run.play(Fixtures.scenario(text.toString()));
    assertThat(of(run, "delivered")).isEqualTo(60);
    assertThat(of(run, "discoveries-failed")).isZero();
  }

  /** The route has the number 2, from T's second reply. */
  @ParameterizedTest
  @CsvSource({"1, 2", "2, 3", "0, 3"})
  void secureAodvIgnoresAnErrorAboutAnOlderRoute(int sequence, int routes) {
    String adversary = "adversary M { at 2s { forge rerr { sequence %d } } }".formatted(sequence);
    RunResult run =
        run(
            "S -- M -- T",
            "s-aodv { repair on }",
            "discover S -> T; at 1s discover S -> T; " + FLOW + "; " + adversary);
    assertThat(run.routes()).hasSize(routes);
  }

  @ParameterizedTest
  @CsvSource({
    "srp-qos, discover S -> T every 1s for 30s",
    "aodv, discover S -> T every 1s for 30s",
    "dv-srp { repair on }, ''",
    "aodv { repair on }, ''"
  })
  void tcpFindsItsWayBackAgain(String protocol, String discoveries) {
    RunResult run =
        run(
            TWO_PATHS,
            protocol,
            BREAK + "send S -> T as tcp-sack window 20 for 30s; " + discoveries);
    assertThat(of(run, "goodput")).isGreaterThan(850_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
adversary M { on rerr { drop } } | 51
adversary M { on rerr where target = S { drop } } | 199
adversary M { on rerr { delay 1s } } | 189
adversary B { on own rerr { drop } } | 51
adversary B { on rerr { drop } } | 199
""")
  void anAdversaryCanHoldAnErrorBack(String adversary, int delivered) {
    assertThat(
            of(run(TWO_PATHS, "srp { repair on }", BREAK + FLOW + "; " + adversary), "delivered"))
        .isEqualTo(delivered);
  }

  /** X is next to A and off the route. A forgery that passes makes S ask a second time. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
srp-qos | M { on data where nth = 9 { forge rerr } } | ''
s-aodv | M { on data where nth = 9 { forge rerr } } | ''
srp-qos | X { at 1s { forge rerr to A } } | A rerr successor
dv-srp | X { at 1s { forge rerr to A } } | A rerr successor
aodv | X { at 1s { forge rerr to A { source S; target T } } } | A rerr successor
dv-srp | X { can spoof; at 1s { forge rerr as M to A } } | ''
aodv | X { can spoof; at 1s { forge rerr as M to A { sequence 0 } } } | ''
s-aodv | X { can spoof; at 1s { forge rerr as M to A } } | A rerr signature
""")
  void aForgedErrorNeedsTheSuccessorsName(String protocol, String adversary, String rejection) {
    RunResult run =
        run(
            "S -- A -- M -- T; X -- A",
            protocol + " { repair on }",
            FLOW + "; adversary " + adversary);
    assertThat(String.join("", Fixtures.rejections(run))).isEqualTo(rejection);
    assertThat(run.routes()).hasSize(rejection.isEmpty() ? 2 : 1);
    assertThat(of(run, "delivery-ratio")).isGreaterThan(0.99);
  }

  @ParameterizedTest
  @CsvSource({"aodv, true", "s-aodv, false"})
  void aForgedNumberInAnErrorShutsPlainAodvOut(String protocol, boolean shutOut) {
    RunResult run =
        run(
            "S -- M -- T",
            protocol + " { repair on }",
            FLOW + "; adversary M { at 1s { forge rerr } }");
    assertThat(of(run, "delivery-ratio") < 0.7).isEqualTo(shutOut);
  }

  @Test
  void aProtocolWithTablesHasNoErrorToForge() {
    assertThatThrownBy(
            () -> run("S -- M -- T", "gtsr", FLOW + "; adversary M { on data { forge rerr } }"))
        .hasMessageContaining("this protocol has no route errors");
  }

  @Test
  void errorsThatFeedOnDiscoveriesEndWithTheFlow() {
    RunResult run =
        run(
            "S -- M -- T delay 0s",
            "srp { repair on }",
            FLOW + "; adversary M { on rrep { relay; forge rerr; delay 1ms; forge rerr } }");
    assertThat(of(run, "routes")).isBetween(100.0, 202.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
gtsr { repair on } | '' | unknown setting
srp { repair yes } | '' | use off or on
gtsr | adversary M { on rerr { drop } } | unknown packet
srp | adversary M { on rerr { relay } } | only be dropped or delayed
srp | adversary M { on overheard rerr { drop } } | write 'on rerr'
srp | adversary M { at 1s { forge rerr { sequence 5 } } } | use source or target
srp | adversary M { at 1s { forge rerr as B } } | can spoof
aodv | adversary M { at 1s { forge rerr { sequence many } } } | many
aodv | adversary M { at 1s { forge rerr { target A, B } } } | one value
srp | expect S rejects rerr by prefix | successor or signature
""")
  void whatCannotWorkIsRefused(String protocol, String rest, String reason) {
    assertThatThrownBy(() -> run(TWO_PATHS, protocol, FLOW + "; " + rest))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(reason);
  }
}
