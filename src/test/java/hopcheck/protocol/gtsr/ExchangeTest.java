package hopcheck.protocol.gtsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hopcheck.Fixtures;
import hopcheck.game.Game;
import hopcheck.game.GameParameters;
import hopcheck.game.Method;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.Finding;
import hopcheck.result.RunResult;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExchangeTest {
  private static final String DIAMOND = "S -- A -- T; S -- M -- T";

  private static RunResult run(String network, String settings, String rest) {
    return Run.play(Fixtures.discovery("gtsr", network, settings, rest));
  }

  /** The exchange is in integers, and shares no code with the solver that is its oracle here. */
  @Property(tries = 150, seed = "68")
  void itEndsAtTheSolversCostsAlsoAfterAFailure(@ForAll long seed) {
    String text =
        """
        seed %s; network grid of 3 by 4 nodes { metric 1 to 3; scan 0 or 0.1 or 0.37; delay 1ms to 30ms }
        protocol gtsr { game online }; discover 0 -> 11
        """
            .formatted(seed);
    List<Network.Link> links = Fixtures.scenario(text).network().links();
    Arc failed = links.get(new Random(seed).nextInt(links.size())).arc();
    Scenario scenario =
        Fixtures.scenario(
            text + "at %sms link %s -- %s down".formatted(seed & 255, failed.from(), failed.to()));
    RunResult run = Run.play(scenario);
    Network left =
        scenario.network().keeping(l -> !l.equals(failed) && !l.equals(failed.reversed()));
    GameParameters terms =
        new GameParameters(
            GameParameters.Kind.ONLINE,
            0,
            0.1,
            100,
            GameParameters.Scanned.LINKS,
            Attribute.METRIC);
    NodeId source = new NodeId("0");
    assertThat(run.violations()).isEmpty();
    assertThat(Fixtures.figure(run, "route-metric"))
        .isCloseTo(
            new Game(left, terms, Method.FAST).solve(source, new NodeId("11")).value(source),
            within(new BigDecimal("0.00002")));
  }

  @Test
  void aLineTakesOneRoundForEachNode() {
    RunResult run = run("S -- A -- B -- T", "game online", "");
    assertThat(Fixtures.figure(run, "rounds")).isEqualByComparingTo("4");
    assertThat(Fixtures.figure(run, "route-metric")).isEqualByComparingTo("33");
  }

  @Test
  void nodesThatAreCutOffCountToInfinityAndRecover() {
    String cut = "at 1s link B -- T down";
    RunResult run = run("S -- A -- B -- T; S -- B", "game online", cut);
    assertThat(run.violations()).containsExactly(Map.entry("delivery", "S has no route to T"));
    assertThat(run.policies()).isEmpty();
    assertThat(run("S -- A -- B -- T", "game online", cut + "; at 2s link B -- T up").violations())
        .isEmpty();
  }

  /** M claims 5, so S weighs 6 against 12, and V = (10 + 6 + 12) / 2 = 14 takes both. */
  @ParameterizedTest
  @CsvSource({"0, 1", "5, 0.5", "11, 0.5", "21, 0", "infinite, 0"})
  void aLieMovesTheShareInSteps(String cost, String share) {
    RunResult run =
        run(
            DIAMOND,
            "game online",
            "adversary M { on cost { relay { cost %s } } }".formatted(cost));
    assertThat(Fixtures.figure(run, "captured")).isEqualByComparingTo(share);
    assertThat(run.violations().containsKey("fair-share")).isEqualTo(share.equals("1"));
  }

  @Test
  void anAdversaryWithNoRuleFollowsAFailure() {
    RunResult run = run(DIAMOND, "game online", "adversary M; at 1s link M -- T down");
    assertThat(run.violations()).isEmpty();
    assertThat(Fixtures.figure(run, "captured")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"gtsr, 3", "ecmp, 2", "shortest-path, 1"})
  void aPolicySurvivesOneFailureFewerThanItHasPaths(String protocol, int paths) {
    String network = DIAMOND + "; S -- B -- C -- T";
    for (int failures = 1; failures <= 3; failures++) {
      RunResult run = Run.play(Fixtures.discovery(protocol, network, "failures " + failures, ""));
      assertThat(run.violations().containsKey("survival")).isEqualTo(failures >= paths);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gtsr", "gtsr { game online }", "ecmp", "shortest-path"})
  void dataNeedsNoDiscovery(String protocol) {
    RunResult run =
        Run.play(
            Fixtures.scenario(
                "network { %s }; protocol %s; send S -> T; expect delivered = 1; expect route S -- A -- T"
                    .formatted(DIAMOND, protocol)));
    assertThat(run.findings()).hasSize(2).allMatch(Finding::met);
  }

  @ParameterizedTest
  @CsvSource({
    "S -- T, game online; epsilon 1, epsilon is for the offline game",
    "S -- T, game online; attack nodes, no other attack",
    "S -- T, penalty 5, a penalty is for the online game",
    "S -- T, interval 1s, is for the online game",
    "S -- T, epsilon -1, from 0 to 1e100",
    "S -- T, scan 2, from 0% to 100%",
    "S -- T metric 0, game online, the link S -- T needs a metric",
    "S -- T, game online; resolution 5, below the resolution",
    "S -- T, game online; penalty 1e30, too large",
    "S -- T, game online; penalty 0.04; resolution 0.01, below the resolution",
    "S -- T, scan 1e-310, from 1e-100",
    "S -- T; S metric 3, '', attributes belong to links",
    "S -- T; S scan 1; S scan 0, '', has a scan already"
  })
  void whatCannotWorkIsRefused(String network, String settings, String message) {
    assertThatThrownBy(() -> run(network, settings, ""))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @Test
  void aNodesScanSurvivesPrinting() {
    Scenario scenario = Fixtures.discovery("gtsr", DIAMOND + " penalty 3; M scan 40%", "", "");
    assertThat(Fixtures.scenario(new Printer(scenario).print(Path.of(""))).network())
        .isEqualTo(scenario.network());
  }

  /** By (7) the mix costs 17.5, which rounds up to the safe link's 18. */
  @Test
  void roundingDoesNotMakeADearerSafeLinkTie() {
    String network = "S -- A -- T; S -- M metric 2; M -- T; S -- T scan 0 metric ";
    assertThat(
            Fixtures.figure(
                run(network + 18, "game online; resolution 1", "adversary M"), "captured"))
        .isEqualByComparingTo("0.5");
    assertThat(
            Fixtures.figure(
                run(network + 17, "game online; resolution 1", "adversary M"), "captured"))
        .isZero();
  }

  @Test
  void aPolicyOverALinkThatIsDownHasNoExposure() {
    assertThat(run(DIAMOND, "recompute never", "at 1s link A -- T down").figures().keySet())
        .noneMatch(figure -> figure.name().startsWith("exposure"));
  }
}
