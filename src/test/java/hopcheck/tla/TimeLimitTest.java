package hopcheck.tla;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.result.Verdict;
import hopcheck.scenario.Scenario;
import hopcheck.search.CheckResult;
import hopcheck.search.Checker;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("it counts this JVM's children")
class TimeLimitTest {
  @Test
  void aSearchOutOfTimeHoldsNothingAndLeavesNoProcess() {
    Scenario large =
        Fixtures.srpQos(
            "S -- M -- A -- N -- T -- B -- M -- N -- S",
            "",
            "adversary M, N { requests 9; edits 3 }; expect loop-freedom holds");
    CheckResult result =
        new Checker(large, large.judgedProperties(), true)
            .check(
                new TlcOptions(
                    Optional.of(Duration.ofSeconds(4)),
                    OptionalInt.empty(),
                    Optional.empty(),
                    line -> {}));
    assertThat(result.properties().values()).containsExactly(Verdict.UNKNOWN);
    assertThat(result.noVerdict().orElseThrow().text()).contains("out of time", "fuzz");
    assertThat(ProcessHandle.current().children()).isEmpty();
  }
}
