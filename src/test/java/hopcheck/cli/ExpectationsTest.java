package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No command passes an expectation that it has not judged. */
@Execution(ExecutionMode.CONCURRENT)
class ExpectationsTest {
  private static final String RELAY =
      "network { S -- M -- T metric 40 }; protocol srp-qos { variant hardened }; adversary M; discover S -> T\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("s.hop"), text);
  }

  /**
   * In the first four the adversaries behave in the scenario's own run, so only a search finds it.
   */
  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      smt | srp     | S -- M -- A -- N -- T | M, N { can collude } | S -- M -- N -- T      | violated
      tlc | srp     | S -- M -- T           | M { can repeat }     | S -- T                | violated
      smt | dv-srp  | S -- A -- T; S -- M -- A | M                 | S -- M -- A -- T      | violated
      smt | srp-qos | S -- M -- N -- T      | M, N { can collude } | S -- M -- nobody -- N -- T | violated
      smt | srp     | S -- M -- A -- T      | M                    | S -- M -- T           | holds
      tlc | srp     | S -- M -- A -- T      | M { requests 1; replies 1 } | S -- M -- T    | holds
      smt | dv-srp  | S -- M -- A -- T      | M                    | S -- A -- M -- T      | holds
      """)
  void aForbiddenRouteIsAPropertyOfEveryRun(
      String engine,
      String protocol,
      String network,
      String adversary,
      String route,
      String verdict)
      throws IOException {
    Path file =
        file(
            "network { %s }; protocol %s; adversary %s; discover S -> T; property any { hops > 0 }; expect any holds; expect no route %s"
                .formatted(network, protocol, adversary, route));
    Path attack = folder.resolve("attack.hop");
    boolean holds = verdict.equals("holds");
    JsonNode result =
        Invocation.of("check", file, "--engine", engine, "--runs", 0, "--json", "--attack", attack)
            .exits(holds ? 0 : 1)
            .json();
    assertThat(result.get("properties").get("no route " + route).asText()).isEqualTo(verdict);
    if (!holds) {
      assertThat(result.at("/attacks/0/source").asText()).isEqualTo(engine);
      assertThat(attack).content().contains("expect route " + route);
      Invocation.of("run", attack).exits(0);

      // A saved attack may be replaced by the next.
      assertThat(Invocation.of("fuzz", file, "--runs", 1, "--attack", attack).code()).isLessThan(2);
    }
  }

  @Test
  void aForbiddenRouteGetsRoomBeyondTheBoundOnHops() throws IOException {
    Path file =
        file(
            "network { S -- M -- N -- T }; protocol srp; adversary M, N { can collude }; discover S -> T; property any { hops > 0 }; expect any holds; expect no route S -- M -- nobody -- N -- T");
    Invocation.of("check", file, "--max-hops", 3, "--runs", 0).exits(1);
  }

  @ParameterizedTest
  @CsvSource({"'', 0", "can collude, 1"})
  void noRouteAtAllIsAPropertyOfEveryRunWhereThereIsNoScript(String power, int code)
      throws IOException {
    Path file =
        file(
            "network { S -- M; N -- T }; protocol srp; adversary M, N { %s }; discover S -> T; expect no route"
                .formatted(power));
    Invocation.of("check", file).exits(code);
  }

  @ParameterizedTest
  @CsvSource({"check, 80, 0", "check, 79, 1", "fuzz, 80, 0", "fuzz, 79, 1"})
  void figuresAreJudgedOnTheScenariosOwnRun(String command, int metric, int code)
      throws IOException {
    Path file =
        file(
            RELAY
                + "send S -> T rate 80kbps for 1s; expect freshness holds; expect delivered = 10; expect route-metric = "
                + metric);
    JsonNode result = Invocation.of(command, file, "--json", "--runs", 5).exits(code).json();
    assertThat(result.at("/expectations/1/met").asBoolean()).isTrue();
    assertThat(result.at("/expectations/2/met").asBoolean()).isEqualTo(code == 0);
  }

  @Test
  void aFamilyMustMeetAFigureInEveryCase() throws IOException {
    String family =
        "every connected network of 3 nodes; protocol srp; discover S -> T; expect freshness holds; expect route-metric ";
    Invocation.of("fuzz", file(family + "<= 2"), "--runs", 1).exits(0);
    assertThat(Invocation.of("fuzz", file(family + "= 1"), "--runs", 1).exits(1).out())
        .contains("it is 2, on ");
  }

  @Test
  void fuzzCallsNothingMetThatItHasOnlyFailedToRefute() throws IOException {
    Path file = file(RELAY + "expect freshness holds");
    Path xml = folder.resolve("r.xml");
    assertThat(Invocation.of("fuzz", file, "--runs", 7, "--junit", xml).exits(0).out())
        .contains("expect freshness holds: not refuted in 7 runs")
        .doesNotContain(" met");
    assertThat(xml).content().contains("<skipped message=\"not refuted in 7 runs\"/>");
    JsonNode expectation =
        Invocation.of("fuzz", file, "--runs", 7, "--json").exits(0).json().at("/expectations/0");
    assertThat(expectation.get("met").asBoolean()).isFalse();
    assertThat(expectation.get("status").asText()).isEqualTo("not-refuted");
  }

  @Test
  void fuzzHasNoVerdictOnAProtocolThatItLeavesOut() throws IOException {
    Path file =
        file(
            "network { S -- M -- T capacity 1Mbps }; protocol srp; protocol flow-conservation; adversary M; discover S -> T; expect freshness holds; expect soundness holds");
    Invocation.of("fuzz", file, "--runs", 3).exits(3);
  }

  @ParameterizedTest
  @CsvSource({
    "network grid of 5 by 6 nodes; protocol flow-conservation; adversary 7; discover 0 -> 29, too many paths",
    "every connected network of 5 nodes { metric 1 or 2 }; protocol gtsr { game online }; discover S -> T, 'more than 10,000 cases'"
  })
  void aScenarioThatIsTooLargeIsUnknownAndHasItsReport(String scenario, String why)
      throws IOException {
    JsonNode result =
        Invocation.of(
                "check", file(scenario), "--json", "--runs", 0, "--keep", folder.resolve("kept"))
            .exits(3)
            .json();
    assertThat(result.get("properties")).isNotEmpty().allMatch(v -> v.asText().equals("unknown"));
    assertThat(result.get("no-verdict").asText()).contains(why);
  }

  @ParameterizedTest
  @CsvSource({
    "run, M, true",
    "check, M, true",
    "fuzz, M -- A loss 100%, true",
    "run, A -> M, false"
  })
  void anAdversaryWithNoWorkingLinkIsNamed(String command, String links, boolean named)
      throws IOException {
    Path file =
        file(
            "network { S -- A -- T; %s }; protocol srp; adversary M; discover S -> T"
                .formatted(links));
    assertThat(
            Invocation.of(command, file)
                .exits(0)
                .out()
                .contains("M can neither hear nor reach anyone"))
        .isEqualTo(named);
  }
}
