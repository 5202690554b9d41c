package hopcheck.sim;

import static hopcheck.Fixtures.figure;
import static hopcheck.Fixtures.rejections;
import static hopcheck.Fixtures.routes;
import static hopcheck.Fixtures.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Altered;
import hopcheck.Fixtures;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Node;
import hopcheck.node.Packet;
import hopcheck.result.NoVerdict;
import hopcheck.result.RunResult;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.trace.Trace;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatorTest {
  @Test
  void framesTakeTheirLinksDelay() {
    RunResult result = run("S -- A delay 20ms; A -- T delay 1.5s", "", "");
    assertThat(figure(result, "setup-time")).isEqualByComparingTo("3.04");
  }

  @Test
  void aOneWayLinkCarriesNoReply() {
    RunResult result = run("S -- A -> T", "", "");
    assertThat(figure(result, "rrep-sent")).isOne();
    assertThat(result.routes()).isEmpty();
  }

  /** A request and a reply each get through with a chance of 0.7: 0.49 ± 3 σ of 500 runs. */
  @Test
  @Tag("slow")
  void lossIsAChanceForEachFrame() {
    long found =
        IntStream.range(0, 500)
            .filter(seed -> !run("S -- T loss 30%", "", "seed " + seed).routes().isEmpty())
            .count();
    assertThat(found).isBetween(211L, 279L);
  }

  @ParameterizedTest
  @CsvSource({
    "link A -- T down, 0",
    "at 1.5ms link A -- T down, 0",
    "at 2.5ms link A -> T down, 1",
    "at 1s link A -- T down; at 2s discover S -> T, 1",
    "at 1s link A -- T down; at 2s link A -- T up; at 2s discover S -> T, 2",
    "at 1s link A -- T up; at 2s discover S -> T, 1"
  })
  void linksGoDownAndUp(String timeline, int routes) {
    RunResult result = run("S -- A -- T", "", timeline);
    assertThat(result.routes()).hasSize(routes);
    assertThat(result.violations()).isEmpty();
  }

  @Test
  void aRunIsAFunctionOfTheScenarioAndTheSeed() {
    IntFunction<Trace> trace =
        seed ->
            Run.trace(
                    Fixtures.srpQos("S -- A -- T -- B -- S -- C -- T loss 30%", "", "seed " + seed))
                .trace();
    assertThat(trace.apply(5)).isEqualTo(trace.apply(5)).isNotEqualTo(trace.apply(6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          can aim                                        | 2 | 0.004
          on rreq { drop }                               | 0 |
          on rrep { drop 0% }                            | 2 | 0.004
          on rrep from T { drop }                        | 1 | 0.006
          on rreq { delay 10ms }                         | 2 | 0.014
          on rrep { delay 1s; relay; relay }             | 2 | 1.004
          can aim; on rreq { relay to S, A }             | 1 | 0.006
          can aim; on rreq { relay to A, T }             | 0 |
          """)
  void anAdversaryIsCorrectExceptWhereARuleMatches(String rules, int routes, BigDecimal setupTime) {
    RunResult result = run("S -- M -- T -- A -- M", "", "adversary M { " + rules + " }");
    assertThat(result.routes()).hasSize(routes);
    if (setupTime != null) {
      assertThat(figure(result, "setup-time")).isEqualByComparingTo(setupTime);
    }
  }

  @Test
  void everyFiresForCopiesThatACorrectNodeWouldIgnore() {
    String network = "S -- A -- M -- B -- S; T";
    assertThat(
            figure(run(network, "", "adversary M { on rreq { relay } }"), "rreq-sent").intValue())
        .isEqualTo(4);
    assertThat(
            figure(run(network, "", "adversary M { on every rreq { relay } }"), "rreq-sent")
                .intValue())
        .isEqualTo(5);
  }

  @Test
  void anAdversaryActsOnWhatItOverhears() {
    RunResult result =
        run("S -- A -- T; S -- M -- A", "", "adversary M { on overheard rrep { relay to S } }");
    assertThat(rejections(result)).containsExactly("S rrep successor");
  }

  @Test
  void anIndependentAdversaryIgnoresWhatAColluderPassesOn() {
    String script =
        "adversary M { %s on rreq { relay }; on rrep { relay } }; adversary N { %s on rreq { relay { metric 1 } }; on rrep { relay } }";
    RunResult independent = run("S -- M -- N -- T metric 40", "", script.formatted("", ""));
    assertThat(rejections(independent)).containsExactly("M rrep forward-list");
    assertThat(
            routes(
                run(
                    "S -- M -- N -- T metric 40",
                    "",
                    script.formatted("can collude;", "can collude;"))))
        .containsExactly("S M N T = 81");
  }

  @Test
  void adversariesWithoutRulesFindTheHonestRoute() {
    RunResult result = run("S -- M -- N -- T", "", "adversary M, N");
    assertThat(routes(result)).containsExactly("S M N T = 3");
    assertThat(result.rejections()).isEmpty();
  }

  /** M and N miss the signed first request, so a correct node would reject each later copy. */
  @Test
  void aRuleTakesOneCopyOfAFloodThatACorrectNodeWouldReject() {
    RunResult result =
        Run.play(
            Fixtures.scenario(
                """
                network { S -- T; S -- M -- N; S -- N }
                protocol dv-srp
                adversary M, N { on rreq { relay } }
                link S -- M down; link S -- N down
                discover S -> T
                at 1s link S -- M up; at 1s link S -- N up
                at 2s discover S -> T
                """));
    // The source broadcasts twice, and each adversary once.
    assertThat(figure(result, "rreq-sent")).isEqualByComparingTo("4");
  }

  @Test
  @Tag("slow")
  void aScriptThatNeverSettlesGivesNoVerdict() {
    assertThatThrownBy(
            () ->
                run(
                    "S -- M -- N -- T",
                    "",
                    "adversary M, N { can collude; on every rreq { relay } }"))
        .isInstanceOf(NoVerdict.class)
        .hasMessageContaining("does not settle");
  }

  @ParameterizedTest
  @CsvSource({
    "T receives rreq from M, nothing is on its way from M to T",
    "M receives rreq from S, an adversary needs no step",
    "S discovers T, not the scenario's next event",
    "M sends rreq; T loses rreq from M, this link loses nothing",
    "M sends rreq; M sends rrep; S receives rrep from M, add before this: S receives rreq from M",
    "M sends rreq as T, has heard no such frame"
  })
  void aStepThatCannotBeTakenIsAnErrorAtItsLine(String steps, String message) {
    ScenarioFile file =
        Fixtures.file(
            "network { S -- M -- T }; protocol srp-qos; adversary M { can repeat }; discover S -> T\nsteps { S discovers T\n"
                + steps
                + " }",
            Path.of(""),
            Overrides.NONE);
    assertThatThrownBy(() -> Run.play(file.scenario()))
        .isInstanceOfSatisfying(
            Run.Stuck.class,
            e ->
                assertThat(e.among(file.stepPlaces()))
                    .hasMessageStartingWith("test.hop:3:")
                    .hasMessageContaining(message));
  }

  @Test
  void stepsCannotConjureAnAuthenticator() {
    String steps =
        "adversary M; steps { S discovers T; M sends rreq; M sends rrep; S receives rreq from M; S receives rrep from M }";
    assertThat(rejections(run("S -- M -- T", "", steps))).containsExactly("S rrep reply-mac");
  }

  @Test
  void aNodesTimerFiresAfterItsDelay() {
    Scenario scenario = Altered.nodes(Fixtures.srpQos("S -- A -- T", "", ""), Hesitant::new);
    assertThat(figure(Run.play(scenario), "setup-time")).isEqualByComparingTo("4.004");
  }

  /** Waits a second before it acts on a packet. */
  private record Hesitant(Node<Packet> node) implements Node<Packet> {
    @Override
    public List<Effect<Packet>> discover(NodeId target) {
      return node.discover(target);
    }

    @Override
    public List<Effect<Packet>> receive(NodeId sender, Packet packet) {
      return List.of(
          new Effect.SetTimer<>(
              List.of(sender, packet),
              Duration.ofSeconds(1),
              Optional.empty(),
              () -> node.receive(sender, packet)));
    }

    @Override
    public long tableEntries() {
      return 0;
    }

    @Override
    public Record state() {
      return node.state();
    }
  }
}
