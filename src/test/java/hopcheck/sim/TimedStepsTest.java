package hopcheck.sim;

import static hopcheck.Fixtures.routes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.result.RunResult;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.search.Fuzzer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimedStepsTest {
  private static final String TIE = "S -- A -- T delay 0ms; S -- B -- T delay 0ms";

  private static RunResult play(String protocol, String steps) {
    return Run.play(Fixtures.discovery(protocol, TIE, "", "steps { " + steps + " }"));
  }

  @Test
  void stepsBreakATieAndTheClockDoesTheRest() {
    assertThat(routes(play("delay-ordered", ""))).containsExactly("S A T = 2");
    RunResult run = play("delay-ordered", "at 10ms; B wakes");
    assertThat(routes(run)).containsExactly("S B T = 2");
    assertThat(run.story())
        .contains("At 0.01s: B ends its wait and broadcasts a request: metric 1.");
  }

  @ParameterizedTest
  @CsvSource({
    "delay-ordered, A wakes, A has set no timer",
    "delay-ordered, at 1ms; A wakes, not due yet",
    "delay-ordered, at 2ms; at 1ms, past this time",
    "srp-qos, at 1ms, sets no timers"
  })
  void aStepOutOfItsTimeIsRefused(String protocol, String steps, String reason) {
    assertThatThrownBy(() -> play(protocol, steps))
        .isInstanceOf(Run.Stuck.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aRandomSearchFindsANodeThatDoesNotWaitAndItsScriptReadsBack() {
    Scenario scenario =
        Fixtures.discovery(
            "delay-ordered",
            "S -- A -- T metric 2; S -- M metric 9; M -- T",
            "",
            "adversary M { edits 0 }; expect optimality violated");
    Scenario script = Fuzzer.search(scenario, 500, done -> {}).attacks().get(0).script();
    assertThat(script.steps().orElseThrow()).hasSizeLessThan(6);
    assertThat(Run.play(Fixtures.scenario(new Printer(script).print(Path.of("")))).violations())
        .containsOnlyKeys("optimality");
  }
}
