package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Altered;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.scenario.Scenario;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.Mismatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * conform must notice a Java side that is wrong, and notice it at the fault. Each control has a
 * twin with nothing altered, which must pass: otherwise the failure could have any cause.
 */
@Execution(ExecutionMode.CONCURRENT)
class ControlsTest {
  private static final String KITE =
      "S -- A -- M -- B -- T metric 40; S -- M metric 70; M -- T metric 9";
  private static final String HOSTILE = "adversary M { requests 3; replies 3 }";
  private static final int RUNS = 60;

  private static final Map<String, Scenario> SCENARIOS =
      Map.of(
          "srp", Fixtures.discovery("srp", KITE, "", HOSTILE),
          "srp-qos", Fixtures.srpQos(KITE, "", HOSTILE),
          "dv-srp",
              Fixtures.discovery("dv-srp", "S -- A -- M -- T", "replies 1; max-nodes 5", HOSTILE),
          "flow-conservation",
              Fixtures.discovery(
                  "flow-conservation", "S -- A -- M -- T", "", "adversary M { adverts 4 }"));

  private static ConformResult conform(Scenario scenario, Settings inJava, int runs) {
    return new Conformance(Altered.settings(scenario, inJava), TlcOptions.DEFAULT).random(runs);
  }

  static Stream<Arguments> checks() {
    return new TreeMap<>(SCENARIOS)
        .entrySet().stream()
            .flatMap(
                entry ->
                    entry.getValue().vocabulary().checks().stream()
                        .map(check -> Arguments.of(entry.getKey(), check)));
  }

  @Thorough
  @ParameterizedTest(name = "{0} without {1}")
  @MethodSource("checks")
  void aJavaNodeThatSkipsACheckFailsAtThatCheck(String protocol, String check) {
    Scenario scenario = SCENARIOS.get(protocol);
    ConformResult result =
        conform(scenario, scenario.settings().switchingOff(List.of(check)), RUNS);
    assertThat(result.ok()).isFalse();
    assertThat(result.failures())
        .map(ConformResult.Failure::mismatch)
        .anyMatch(mismatch -> shows(check, mismatch));
  }

  /** Three checks show in another way than as the model's verdict. */
  private static boolean shows(String check, Mismatch mismatch) {
    return switch (check) {
      // The same test admits a neighbour to the ForwardList, which comes first.
      case "epsilon" -> mismatch.field().endsWith(".forwardList") && mismatch.model().equals("{}");
      // To validate an origin is also to keep its commitment.
      case "origin" ->
          mismatch.field().endsWith(".committed") && mismatch.implementation().equals("{}");
      // Without slack, the Java alone finds a balance to be off.
      case "slack" ->
          mismatch.implementation().endsWith("-balance") && mismatch.model().equals("ok");
      default -> mismatch.field().equals("outcome.verdict") && mismatch.model().equals(check);
    };
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(strings = {"srp", "srp-qos", "dv-srp", "flow-conservation"})
  void withNoCheckSkippedTheSameRunsPass(String protocol) {
    Scenario scenario = SCENARIOS.get(protocol);
    assertThat(conform(scenario, scenario.settings(), RUNS).ok()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "gtsr, game online, game online; penalty 99, cost",
    "delay-ordered, '', scale 11ms, action=(tick|wake)",
    "srp-qos, ordering delay, ordering delay; timing global, action=(tick|wake)"
  })
  void aJavaNodeWithTheWrongTimeOrCostFailsThere(
      String protocol, String right, String wrong, String where) {
    Scenario scenario = Fixtures.discovery(protocol, KITE, right, "");
    assertThat(conform(scenario, scenario.settings(), 3).ok()).isTrue();

    ConformResult result =
        conform(scenario, Fixtures.discovery(protocol, KITE, wrong, "").settings(), 3);
    assertThat(List.of(result.accepted(), result.replayed())).containsOnly(0);
    assertThat(result.ownRun()).contains(false);
    assertThat(result.failures().get(0).mismatch().toString()).containsPattern(where);
  }

  @Test
  @Thorough
  void aJavaNodeThatIsTooStrictFailsInBothDirections() {
    Scenario lax = Fixtures.srpQos(KITE, "without list-lengths", HOSTILE);
    assertThat(conform(lax, lax.settings(), 100).ok()).isTrue();

    ConformResult result = conform(lax, Settings.DEFAULT, 100);
    assertThat(result.accepted()).isLessThan(100);
    assertThat(result.replayed()).isLessThan(100);
    Mismatch first = result.failures().get(0).mismatch();
    assertThat(List.of(first.field(), first.implementation()))
        .containsExactly("outcome.verdict", "list-lengths");
  }

  /** Random runs seldom make this lie and then the true request, but the script does. */
  @Test
  void theScenariosOwnRunIsValidatedToo() {
    Scenario scenario = Fixtures.scenario(Path.of("examples/two-faced-relay.hop"));
    assertThat(conform(scenario, scenario.settings(), 1).ownRun()).contains(true);

    ConformResult result =
        conform(scenario, scenario.settings().with(Setting.VARIANT, "hardened"), 1);
    assertThat(result.ownRun()).contains(false);
    assertThat(result.ok()).isFalse();
    assertThat(result.failures().get(result.failures().size() - 1).mismatch().implementation())
        .isEqualTo("epsilon");
  }

  @Test
  void stepsThatCannotBePlayedAreLeftOutWithANote() {
    Scenario stuck = Fixtures.srpQos("S -- M -- T", "", "steps { T receives rreq from M }");
    List<String> notes = new ArrayList<>();
    TlcOptions options =
        new TlcOptions(Optional.empty(), OptionalInt.empty(), Optional.empty(), notes::add);

    ConformResult result = new Conformance(stuck, options).random(1);

    assertThat(result.ok()).isTrue();
    assertThat(result.ownRun()).isEmpty();
    assertThat(notes)
        .contains(
            "note: leaving out the scenario's own run: step 1: nothing is on its way from M to T");
  }
}
