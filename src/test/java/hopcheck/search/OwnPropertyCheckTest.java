package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.Verdict;
import hopcheck.scenario.BadExpression;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.smt.SolverOptions;
import hopcheck.smt.SolverSearch;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A scenario's own properties in each engine, with no script and no random run to go by. Each row
 * of a table has a condition that holds, and a twin that is violated.
 */
@Execution(ExecutionMode.CONCURRENT)
class OwnPropertyCheckTest {
  private static final String LINE = "S -- A metric 0.1; A -- T metric 0.2";

  /** The one route is S -- A -- T, with metric 0.3. */
  @Thorough
  @ParameterizedTest
  @EnumSource
  void numbersAreExactAndEveryOperatorIsKnown(Engine.Kind engine) {
    judge(
        engine,
        "srp-qos",
        LINE,
        "",
        "",
        """
        metric = 0.1 + 0.2                        | metric = 0.300000000000000001
        metric / 7 * 7 >= actual                  | metric / 7 * 7 > actual
        metric / hops <= 0.15                     | metric / hops < 0.15
        metric / (0 - actual) != 1                | metric / (0 - actual) != -1
        0 - metric < -0.299999999999999999        | 0 - metric < -0.3
        metric * 1e18 - 1 < 3e17                  | metric * 1e18 + 1 < 3e17
        source = S and target != A                | source = S and target = A
        path contains target                      | path contains nobody
        not path contains nobody                  | not path contains A
        hops = 2 or 1 / (hops - 2) > 0            | hops = 3 and 1 / (hops - 2) > 0
        """);
  }

  /** The repeater makes S and T believe in a link between them. */
  @ParameterizedTest
  @EnumSource
  void aRouteThatDoesNotExistHasNoActualMetric(Engine.Kind engine) {
    CheckResult result =
        judge(
            engine,
            "srp",
            "S -- M -- T",
            "",
            "adversary M { can repeat; requests 1; replies 1 }",
            """
            not actual + 1 < 3             | actual + 1 >= 3
            metric = hops and hops >= 1    | hops >= 2
            """);
    assertThat(result.caveats()).anyMatch(caveat -> caveat.text().contains("could still fail"));
  }

  /** S lets a lie of less than epsilon through on its own link, and T measures the other. */
  @Thorough
  @ParameterizedTest
  @EnumSource
  void aLieMovesTheMetricButNotTheActualOne(Engine.Kind engine) {
    judge(
        engine,
        "srp-qos",
        "S -- M -- T metric 10",
        "variant hardened",
        "adversary M",
        """
        metric > 19      | metric > 19.5
        actual = 20      | metric / actual <= 1
        """);
  }

  /** The routes are S -- T and S -- A -- T. */
  @ParameterizedTest
  @EnumSource
  void dvSrpIsJudgedByThePathOfItsReply(Engine.Kind engine) {
    judge(
        engine,
        "dv-srp",
        "S -- A -- T -- S",
        "",
        "",
        """
        hops = 1 or path contains A           | not path contains A
        actual = metric and actual <= 2       | actual < 2
        """);
  }

  /** The best route is S -- A -- T, whose reliability is 0.9 * 0.9. */
  @Test
  void delayOrderedDiscoveryHasItsValuesInATable() {
    judge(
        Engine.Kind.TLC,
        "delay-ordered",
        "S -- A -- T metric 0.9; S -- T metric 0.5",
        "kind reliability; resolution 1us",
        "",
        """
        metric * actual = 0.6561     | metric < 0.81
        hops = 2                     | not path contains A
        """);
  }

  /** The engines must not take the failure for true, and the Java reports it. */
  @ParameterizedTest
  @EnumSource
  void aDivisionByZeroIsAnError(Engine.Kind engine) {
    assertThatThrownBy(() -> check(engine, line("", "not 1 / (metric - 0.3) < 0")))
        .isInstanceOf(BadExpression.class)
        .hasMessageContaining("division by zero");
  }

  @ParameterizedTest
  @EnumSource
  void anOverflowIsAnError(Engine.Kind engine) {
    assertThatThrownBy(() -> check(engine, line("", "metric * 1e18 * -4 < 0")))
        .isInstanceOf(BadExpression.class)
        .hasMessageContaining("overflow");
  }

  @ParameterizedTest
  @EnumSource
  void aProductsMetricIsUnknownToTheEngines(Engine.Kind engine) {
    CheckResult result = check(engine, line("aggregate product", "metric > 0"));
    assertThat(result.properties()).containsEntry("mine", Verdict.UNKNOWN);
    assertThat(result.noVerdict().orElseThrow().text()).contains("logarithm");
  }

  @Test
  void aProductsPathIsStillJudged() {
    assertThat(check(Engine.Kind.SMT, line("aggregate product", "hops = 2")).properties())
        .containsEntry("mine", Verdict.HOLDS);
  }

  @Test
  void theSolverTakesOnlyWhatIsLinearInTheMetrics() {
    assertThat(SolverSearch.uncovered(line("", "metric * actual > 0")).orElseThrow().text())
        .contains("not linear");
    assertThat(SolverSearch.uncovered(line("", "metric * hops / actual > 0"))).isEmpty();
  }

  @Test
  void aTraceLeavesAViolatedPropertyOut() {
    Run.Traced run = Run.trace(line("", "hops = 1"));
    assertThat(run.result().violations()).containsKey("mine");
    assertThat(run.trace().states())
        .allSatisfy(state -> assertThat(state.shared().get("broken").elements()).isEmpty());
  }

  @Thorough
  @Test
  void aViolatedPropertyDoesNotDisturbConformance() {
    assertThat(new Conformance(line("", "hops = 1"), TlcOptions.DEFAULT).random(2).ok()).isTrue();
  }

  private static Scenario line(String settings, String condition) {
    return Fixtures.srpQos(LINE, settings, "property mine { " + condition + " }");
  }

  /** Requires the verdicts of a table, and that each attack replays from its saved text. */
  private static CheckResult judge(
      Engine.Kind engine,
      String protocol,
      String network,
      String settings,
      String rest,
      String table) {
    StringBuilder text = new StringBuilder(rest);
    List<String> rows = table.lines().toList();
    for (int i = 0; i < rows.size(); i++) {
      String[] cells = rows.get(i).split("\\|", -1);
      text.append("\nproperty good-%d { %s }".formatted(i, cells[0]));
      text.append("\nproperty bad-%d { %s }".formatted(i, cells[1]));
    }
    CheckResult result =
        check(engine, Fixtures.discovery(protocol, network, settings, text.toString()));
    assertThat(result.properties())
        .as(result.noVerdict().toString())
        .hasSize(2 * rows.size())
        .allSatisfy(
            (name, verdict) ->
                assertThat(verdict)
                    .as(name)
                    .isEqualTo(name.startsWith("good") ? Verdict.HOLDS : Verdict.VIOLATED));
    for (Attack attack : result.attacks()) {
      Scenario saved = Fixtures.scenario(new Printer(attack.script()).print(Path.of("")));
      assertThat(Run.play(saved).violations().keySet()).containsAll(attack.violations().keySet());
    }
    return result;
  }

  private static CheckResult check(Engine.Kind engine, Scenario scenario) {
    List<String> own = scenario.ownProperties().stream().map(OwnProperty::name).toList();
    Engines alone = new Engines(Optional.of(engine), SolverOptions.DEFAULT);
    return new Checker(scenario, own, true, alone).check(TlcOptions.DEFAULT);
  }
}
