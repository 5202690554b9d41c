package hopcheck.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearchResultTest {
  /** It has too many nodes for TLC to give a second opinion, which keeps the tests quick. */
  private static final String LINE =
      """
      network { S -- M -- A -- B -- T  metric 40 }
      protocol srp-qos
      adversary M
      discover S -> T
      """;

  @Test
  void aPropertyHoldsWithinAScopeThatTheReportPrints() {
    SearchResult result = Hopcheck.parse(LINE + "expect loop-freedom holds").seed(3).check();
    assertThat(result.verdicts()).isEqualTo(Map.of("loop-freedom", Verdict.HOLDS));
    assertThat(result.attacks()).isEmpty();
    assertThat(String.join("\n", result.scope()))
        .contains(
            "seed 3",
            "Not judged: ",
            "is proved of routes from S to T on every network",
            "M is independent");
    assertThat(result.toString().lines()).containsSubsequence(result.scope());
    assertThat(result.json()).contains("\"loop-freedom\":\"holds\"");
  }

  @Test
  void aSearchThatRunsOutOfTimeIsUnknownAndSaysWhy() {
    SearchResult result =
        Hopcheck.parse(LINE + "expect loop-freedom holds").check(Duration.ofMillis(1));
    assertThat(result.verdicts()).isEqualTo(Map.of("loop-freedom", Verdict.UNKNOWN));
    assertThat(String.join("\n", result.scope())).contains("--timeout 0.001s", "No verdict: ");
  }

  @Test
  void aBaselineGetsAVerdict() {
    SearchResult result =
        Hopcheck.parse("network { S -- T }; protocol aodv; discover S -> T").check();
    assertThat(result.verdicts().values()).containsOnly(Verdict.HOLDS);
  }

  @Test
  void fuzzingLeavesAPropertyUnknownEvenIfItIsExpectedToHold() {
    SearchResult result = Hopcheck.parse(LINE + "expect loop-freedom holds").fuzz(20);
    assertThat(result.verdicts()).isEqualTo(Map.of("loop-freedom", Verdict.UNKNOWN));
    assertThat(result.scope()).anyMatch(line -> line.startsWith("20 random runs"));
  }

  @Test
  void anAttackRunsAgainWithItsOverridesAndItsNetworkFile(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("links.csv"), "from,to\nS,M\nM,T\n");
    Path file =
        Files.writeString(
            folder.resolve("a.hop"),
            """
            let under = dv-srp
            network from "links.csv"
            protocol $under
            adversary M
            discover S -> T
            expect length holds
            """);
    SearchResult result = Hopcheck.load(file).set("under", "aodv").fuzz();
    assertThat(result.verdicts()).isEqualTo(Map.of("length", Verdict.VIOLATED));
    Attack attack = result.attacks().get(0);
    assertThat(attack.script()).contains("protocol aodv", "steps {", "expect length violated");
    assertThat(attack.toString()).contains("1. S asks for a route to T.");
    Hopcheck.Result again = attack.scenario().run();
    assertThat(again.ok()).isTrue();
    assertThat(again.violations()).isNotEmpty().containsAllEntriesOf(attack.violations());
  }

  @Test
  void aScenarioFromAStringServesForGamesToo() {
    Hopcheck twoPaths = Hopcheck.parse("network { S -- A -- T; S -- B -- T }");
    assertThat(twoPaths.solveOffline("S", "T", 0).value()).isEqualTo(0.5);
  }

  @Test
  void badInputComesAsOneKindOfException() {
    assertRefused("network { S -- }", "scenario.hop:1:");
    assertRefused(LINE + "property odd { 1 / (hops - hops) > 0 }\nexpect odd holds", "zero");
    Hopcheck line = Hopcheck.parse(LINE);
    Stream.<Runnable>of(
            () -> line.fuzz(0),
            () -> line.check(Duration.ZERO),
            () -> line.check(Duration.ofSeconds(Long.MAX_VALUE)))
        .forEach(call -> assertThatThrownBy(call::run).isInstanceOf(HopcheckException.class));
  }

  private static void assertRefused(String text, String message) {
    Stream.<Consumer<Hopcheck>>of(Hopcheck::run, Hopcheck::check, Hopcheck::fuzz)
        .forEach(
            command ->
                assertThatThrownBy(() -> command.accept(Hopcheck.parse(text)))
                    .isInstanceOf(HopcheckException.class)
                    .hasMessageContaining(message));
  }

  @Test
  void noPublicMethodShowsAnInternalType() {
    assertThat(
            Stream.of(Hopcheck.class, SearchResult.class, Attack.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(Method::toGenericString))
        .noneMatch(signature -> signature.matches(".*hopcheck\\.(?!api\\.).*"));
  }
}
