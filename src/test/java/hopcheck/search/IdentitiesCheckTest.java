package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.Verdict;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadValue;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An adversary's further identities are searched where a model has them, and else refused. */
@Execution(ExecutionMode.CONCURRENT)
class IdentitiesCheckTest {
  /** M relays as M2, so S accepts S -- M2 -- T, whose links do not exist. */
  @ParameterizedTest
  @ValueSource(strings = {"srp", "srp-qos"})
  void anIdentityBreaksFreshnessButMakesNoLoop(String protocol) {
    CheckResult result = check(line(protocol, "", "identities M2"));
    assertThat(result.properties())
        .containsEntry("freshness", Verdict.VIOLATED)
        .containsEntry("loop-freedom", Verdict.HOLDS);

    String saved = new Printer(result.attacks().get(0).script()).print(Path.of(""));
    assertThat(Run.play(Fixtures.scenario(saved)).violations()).containsKey("freshness");
  }

  @Test
  void withoutItFreshnessHolds() {
    assertThat(check(line("srp", "", "")).properties()).containsEntry("freshness", Verdict.HOLDS);
  }

  @Test
  void aModelWithoutIdentitiesRefusesThem() {
    Scenario scenario =
        Fixtures.discovery("gtsr", "S -- M -- T", "game online", "adversary M { identities M2 }");
    assertThatThrownBy(() -> check(scenario))
        .isInstanceOf(BadValue.class)
        .hasMessageContaining("identities");
    assertThatThrownBy(() -> new Conformance(scenario, TlcOptions.DEFAULT))
        .isInstanceOf(BadValue.class)
        .hasMessageContaining("identities");
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(strings = {"srp", "srp-qos", "dv-srp", "delay-ordered", "s-aodv", "aran"})
  void theJavaAndTheModelAgreeOnIdentities(String protocol) {
    Scenario scenario =
        Fixtures.discovery(
            protocol,
            "S -- M -- N -- T; S -- A -- N",
            "",
            "adversary M { identities M2 }; adversary N { identities N2; independence strict }");
    assertThat(new Conformance(scenario, TlcOptions.DEFAULT).random(20).ok()).isTrue();
  }

  private static Scenario line(String protocol, String settings, String identities) {
    return Fixtures.discovery(
        protocol,
        "S -- M -- T",
        settings,
        "adversary M { requests 1; replies 1; edits 0\n" + identities + " }");
  }

  private static CheckResult check(Scenario scenario) {
    return new Checker(scenario, List.of("loop-freedom", "freshness"), true, Engines.BY_CHOICE)
        .check(TlcOptions.DEFAULT);
  }
}
