package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.harness.Step;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.sim.Shrinker;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FuzzerTest {
  private static Fuzzer.Result fuzz(Scenario scenario, int runs) {
    return Fuzzer.search(scenario, runs, done -> {});
  }

  @Test
  void itShrinksTheTwoFacedRelayUntilEveryStepIsNeeded() {
    Scenario scenario =
        Fixtures.srpQos(
            "S -- M -- T metric 40; S -- A -- B -- M -- C",
            "",
            "adversary M; expect accuracy violated");
    Fuzzer.Result result = fuzz(scenario, 2000);
    List<Step> steps = result.attacks().get(0).script().steps().orElseThrow();
    assertThat(result.ok()).isTrue();
    assertThat(Run.play(result.attacks().get(0).script()).violations()).containsKey("accuracy");
    for (int cut = 0; cut < steps.size(); cut++) {
      List<Step> shorter = new ArrayList<>(steps);
      shorter.remove(cut);
      assertThat(violates(scenario, shorter)).as("without step " + cut).isFalse();
    }
    assertThat(fuzz(scenario, 2000).attacks()).isEqualTo(result.attacks());
  }

  @Test
  void aShrunkStepNamesNoAuthenticatorThatItsAdversaryLacks() {
    Scenario scenario =
        Fixtures.srpQos(
            "S -- M -- T",
            "without reply-mac",
            """
     adversary M
     steps {
       S discovers T
       M sends rreq { nodes M; metrics 1 }
       T receives rreq from M
       M sends rrep to S { nodes M, M; metrics 1, 1, 1; mac rrep }
       S receives rreq from M
       S receives rrep from M
     }
     """);
    List<Step> steps =
        new Shrinker(scenario, scenario.deploy(), "loop-freedom")
            .shrink(scenario.steps().orElseThrow());
    assertThat(steps.stream().map(new Printer(scenario)::step))
        .noneMatch(step -> step.startsWith("T receives"))
        .anyMatch(step -> step.startsWith("M sends rrep") && step.contains("mac forged"));
  }

  private static boolean violates(Scenario scenario, List<Step> steps) {
    try {
      return Attack.replay(scenario, scenario, steps, List.of("accuracy"), Attack.Origin.FUZZ)
          .isPresent();
    } catch (Run.Stuck e) {
      return false;
    }
  }

  @Test
  void itFindsTheOverheardReplyOfDvSrpButNotInHardened() {
    String triangle = "S -- A -- T; S -- M -- A";
    String rest = "adversary M; expect length violated";
    assertThat(fuzz(Fixtures.discovery("dv-srp", triangle, "", rest), 2000).attacks()).hasSize(1);
    assertThat(
            fuzz(Fixtures.discovery("dv-srp", triangle, "variant hardened", rest), 2000).attacks())
        .isEmpty();
  }

  @Test
  void findingNothingIsNotHolds() {
    Fuzzer.Result result =
        fuzz(
            Fixtures.srpQos(
                "S -- A -- M -- T; S -- M",
                "variant hardened",
                "adversary M { can aim; requests 4 }"),
            3000);
    assertThat(result.properties().values()).hasSize(4).containsOnly(Verdict.UNKNOWN);
    assertThat(result.runs()).isEqualTo(3000);
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void itFindsTheTwoFacedRelayOnFreifunkLeipzig(int seed) {
    String text =
        "network from \"leipzig.json\"; protocol srp-qos; adversary at any node; discover 0 -> 94; expect accuracy violated; seed "
            + seed;
    Fuzzer.Result result =
        fuzz(
            Fixtures.file(text, Fixtures.corpus("topologies/freifunk"), Overrides.NONE).scenario(),
            2000);
    Scenario script = result.attacks().get(0).script();
    RunResult replay = Run.play(script);
    assertThat(replay.violations()).containsKey("accuracy");
    assertThat(script.steps().orElseThrow())
        .filteredOn(step -> step instanceof Step.Send send && send.kind().broadcast())
        .hasSize(2);
    // A hop costs one request, its overhearing and one reply.
    assertThat(script.steps().orElseThrow())
        .hasSizeLessThanOrEqualTo(Math.toIntExact(3 * replay.routes().get(0).hops() + 6));
  }
}
