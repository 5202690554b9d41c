package hopcheck.protocol.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.search.Conformance;
import hopcheck.sim.Run;
import hopcheck.tla.TlcOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delay-ordered discovery inside AODV, and the two proposals of its paper's section 6. */
class DelayOrderingTest {
  /** The path of fewest hops costs 10, and the best one 3. */
  private static final String NETWORK = "S -- A -- B -- T; S -- B metric 9";

  private static RunResult run(String protocol, String settings) {
    return Run.play(Fixtures.discovery(protocol, NETWORK, settings, ""));
  }

  @ParameterizedTest
  @CsvSource({
    "aodv, ordering delay, 1, 1",
    "s-aodv, ordering delay, 1, 1",
    "aodv, ordering delay; legacy B, 1, 0.3",
    "aodv, ordering delay; legacy A, 1, 1",
    "aodv, ordering delay; refine 50ms, 2, 1"
  })
  void theBestRouteWinsUnlessTheNodeThatMustChooseDoesNotWait(
      String protocol, String settings, int routes, double quality) {
    RunResult run = run(protocol, settings);
    assertThat(run.routes()).hasSize(routes);
    assertThat(Fixtures.figure(run, "route-quality").doubleValue()).isEqualTo(quality);
    assertThat(run.violations()).isEmpty();
  }

  @Test
  void aRouteThatWillBeRefinedComesAsSoonAsPlainAodvs() {
    assertThat(Fixtures.figure(run("aodv", "ordering delay; refine 50ms"), "setup-time"))
        .isEqualTo(Fixtures.figure(run("aodv", ""), "setup-time"));
  }

  @ParameterizedTest
  @CsvSource({
    "cap 1us, optimality",
    "cap 1us; late 7, single-broadcast",
    "cap 1us; late 8, optimality"
  })
  void aLateRequestIsPassedOnOnlyIfItIsBetterByTheMargin(String settings, String violated) {
    assertThat(run("delay-ordered", settings).violations()).containsOnlyKeys(violated);
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(
      strings = {
        "aodv { ordering delay; legacy T }",
        "aodv { ordering delay; refine 5ms }",
        "delay-ordered { cap 5ms; late 1 }",
        "delay-ordered { cap 5ms; late 1; mapping log; resolution 1us }"
      })
  void theJavaAndTheModuleAgree(String protocol) {
    Scenario scenario =
        Fixtures.scenario(
            "network { S -- M -- T; S -- T metric 9 }; adversary M { requests 1; replies 1 }; discover S -> T; protocol "
                + protocol);
    assertThat(new Conformance(scenario, TlcOptions.DEFAULT).random(15).ok()).isTrue();
  }
}
