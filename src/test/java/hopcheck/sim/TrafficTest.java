package hopcheck.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hopcheck.Fixtures;
import hopcheck.result.RunResult;
import hopcheck.text.BadInput;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data flows, against ns-2.35 (benchmarks/ns-2/line.tcl), queueing theory and arithmetic. */
class TrafficTest {
  private static final String TWO_PATHS = "S -- A -- T; S -- M -- T";

  private static RunResult run(String network, String protocol, String rest) {
    return Run.play(
        Fixtures.scenario("network { %s }; protocol %s; %s".formatted(network, protocol, rest)));
  }

  private static RunResult onALine(String secondLink, int queue, String flow) {
    return run(
        "S -- A capacity 10Mbps delay 20ms queue %1$s; A -- T capacity %2$s delay 20ms queue %1$s"
            .formatted(queue, secondLink),
        "shortest-path",
        "send S -> T " + flow + " for 100s");
  }

  private static double of(RunResult run, String figure) {
    return Fixtures.figure(run, figure).doubleValue();
  }

  @ParameterizedTest
  @CsvSource({
    "10Mbps, 200, 9Mbps, 112500, 0",
    "10Mbps, 200, 15Mbps, 125199, 62301",
    "3Mbps, 50, 9Mbps, 37549, 74951"
  })
  void aConstantRateGivesTheCountsOfNs2(
      String link, int queue, String rate, int delivered, int lost) {
    RunResult run = onALine(link, queue, "rate " + rate);
    assertThat(of(run, "delivered")).isEqualTo(delivered);
    assertThat(of(run, "dropped-queue")).isEqualTo(lost);
  }

  @ParameterizedTest
  @CsvSource({
    "10Mbps, 100, 9888400",
    "10Mbps, 50, 9538720",
    "10Mbps, 20, 8444800",
    "2Mbps, 50, 1984720",
    "2Mbps, 10, 1857040"
  })
  void tcpSackGivesTheGoodputOfNs2(String link, int queue, double goodput) {
    assertThat(of(onALine(link, queue, "as tcp-sack"), "goodput"))
        .isCloseTo(goodput, withinPercentage(3));
  }

  /** Pollaczek and Khinchine: at load 0.8 an M/D/1 queue keeps a packet for three service times. */
  @Test
  void aRandomFlowQueuesAsTheoryHasIt() {
    RunResult run =
        run(
            "S -- T capacity 8Mbps delay 0ms queue 10000",
            "shortest-path",
            "send S -> T as random rate 6.4Mbps for 1000s");
    assertThat(of(run, "sent")).isCloseTo(800_000, withinPercentage(0.5));
    assertThat(of(run, "mean-delay")).isCloseTo(0.003, withinPercentage(3));
  }

  /** Mathis and others: a window of sqrt(3 / 2p) packets, a little more when losses are random. */
  @ParameterizedTest
  @ValueSource(strings = {"tcp-sack", "tcp-pr"})
  void tcpUnderRandomLossFollowsTheSquareRootLaw(String transport) {
    RunResult run =
        run(
            "S -> T capacity 1Gbps delay 50ms loss 0.1%; T -> S delay 50ms",
            "shortest-path", "send S -> T as " + transport + " for 3000s");
    assertThat(of(run, "goodput")).isCloseTo(Math.sqrt(1500) * 8000 / 0.1, withinPercentage(15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp-sack", "tcp-pr"})
  void tcpKeepsToItsWindowAndOutlivesAnOutage(String transport) {
    String link = "S -- T capacity 1Gbps delay 50ms";
    String flow = "send S -> T as " + transport + " window 10 for 100s";
    assertThat(of(run(link, "shortest-path", flow), "goodput"))
        .isCloseTo(800_000, withinPercentage(1));
    RunResult cut =
        run(link, "shortest-path", flow + "; at 10s link S -- T down; at 20s link S -- T up");
    assertThat(of(cut, "goodput")).isBetween(640_000.0, 720_000.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "srp-qos",
        "dv-srp",
        "delay-ordered",
        "aodv",
        "s-aodv",
        "aran",
        "ecmp",
        "gtsr",
        "gtsr { game online }",
        "gtsr { forwarding source }"
      })
  void everyProtocolCarriesBothKindsOfFlow(String protocol) {
    String network = "S -- A -- B -- T capacity 1Mbps";
    RunResult constant =
        run(network, protocol, "discover S -> T; at 5s send S -> T rate 80kbps for 10s");
    assertThat(of(constant, "delivered")).isEqualTo(100);
    assertThat(of(constant, "mean-delay")).isEqualTo(0.027);
    assertThat(of(run(network, protocol, "send S -> T as tcp-sack for 60s"), "goodput"))
        .isBetween(900_000.0, 1_000_000.0);
  }

  @Test
  void aFlowTakesTheBestRouteAndThenThatOfANewDiscovery() {
    RunResult run =
        run(
            "S -- T metric 10; S -- A -- T",
            "srp-qos",
            "discover S -> T; at 1s send S -> T rate 80kbps for 10s; at 2.05s link A -- T down; at 4.05s discover S -> T");
    assertThat(of(run, "dropped-link-down")).isEqualTo(20);
    assertThat(of(run, "delivered")).isEqualTo(80);
  }

  /** Of 1,000 packets a second, half take the link that fails at 10 s. */
  @ParameterizedTest
  @CsvSource({
    "recompute never, 5000, 200",
    "recompute 2s, 1000, 100",
    "recompute 2s; forwarding source, 1000, 100",
    "game online, 0, 12"
  })
  void aFailureCostsPacketsUntilThePolicyIsComputedAgain(
      String settings, double lost, double margin) {
    RunResult run =
        run(
            TWO_PATHS,
            "gtsr { " + settings + " }",
            "send S -> T rate 8Mbps for 20s; at 10s link A -- T down");
    assertThat(of(run, "sent") - of(run, "delivered")).isCloseTo(lost, within(margin));
  }

  /** S's new policy avoids A, and A has no row in it. */
  @ParameterizedTest
  @CsvSource({"source", "hop-by-hop"})
  void packetsUnderWayOutliveANewPolicy(String forwarding) {
    RunResult run =
        run(
            "S -- A -- B -- T delay 100ms; S -- T metric 5",
            "shortest-path { forwarding " + forwarding + " }",
            "send S -> T rate 8Mbps for 2s; at 1s link S -- A down");
    assertThat(of(run, "dropped-no-route")).isZero();
    assertThat(of(run, "dropped-link-down")).isCloseTo(150, within(2.0));
  }

  @Test
  void anAdversarySeesAndDropsItsShare() {
    RunResult run =
        run(
            TWO_PATHS,
            "gtsr",
            "adversary M { on data { drop 40% } }; send S -> T rate 8Mbps for 100s");
    assertThat(of(run, "intercepted")).isCloseTo(0.5, within(0.01));
    assertThat(of(run, "overheard")).isEqualTo(1);
    assertThat(of(run, "dropped-adversary")).isCloseTo(20_000, withinPercentage(3));
  }

  @Test
  void anAdversaryOffThePathHearsOnlyItsNeighbours() {
    RunResult run =
        run(
            "S -- A -- T; S -- B -- T; B -- M",
            "gtsr",
            "adversary M; send S -> T rate 8Mbps for 100s");
    assertThat(of(run, "intercepted")).isZero();
    assertThat(of(run, "overheard")).isCloseTo(0.5, within(0.01));
  }

  @Test
  void anAdversaryDelaysData() {
    RunResult run =
        run(
            "S -- M -- T",
            "gtsr",
            "adversary M { on data { delay 1s } }; send S -> T rate 8kbps for 5s");
    assertThat(of(run, "mean-delay")).isEqualTo(1.002);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "send S -> T rate 1Mbps | must last some time",
        "send S -> T for 1s | needs a rate",
        "send S -> T rate 1Mbps for 1s for 2s | given twice",
        "send S -> T rate 1Mbps for 1s size 0B | from 1",
        "send S -> T rate 1Mbps for 1s window 3 | only TCP",
        "send S -> T as tcp-sak for 1s | tcp-sack",
        "send S -> T as tcp-pr for 1s | no link has a capacity",
        "send S -> T as tcp-pr rate 1Mbps for 1s | its own rate",
        "send S -> T; adversary M { on data { relay } } | dropped, delayed",
        "discover S -> T; adversary M { on data { drop } } | no data is sent"
      })
  void aFlowThatCannotWorkIsRefused(String text, String reason) {
    assertThatThrownBy(() -> run(TWO_PATHS, "gtsr", text))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("test.hop:1:", reason);
  }
}
