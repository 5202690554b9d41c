package hopcheck.search;

import static hopcheck.Fixtures.srpQos;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Altered;
import hopcheck.Exhaustive;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.Reason;
import hopcheck.result.Verdict;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.tla.TlcOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class CheckerTest {
  private static final String LINE = "S -- M -- T metric 40";

  private static CheckResult check(Scenario scenario) {
    return check(scenario, TlcOptions.DEFAULT);
  }

  private static CheckResult check(Scenario scenario, TlcOptions options) {
    return new Checker(scenario, scenario.judgedProperties(), true).check(options);
  }

  @Thorough
  @ParameterizedTest
  @CsvSource({
    "S -- M -- T metric 0.35, aggregate add; epsilon 0.01",
    "S -- M -- T, aggregate min",
    "S -- M -- T, aggregate max; error 0.3; copies 2",
    "S -- M -- T reliability 0.8, aggregate product; using reliability; epsilon 0.05",
    "S -- M -- T capacity 10Gbps, aggregate min; using capacity; epsilon 1Mbps"
  })
  void anAttackIsFoundUnderEveryAggregateAndItsSavedFormReplays(String network, String settings) {
    CheckResult result = check(srpQos(network, settings, "adversary M; expect accuracy violated"));
    assertThat(result.ok()).isTrue();
    Scenario saved =
        Fixtures.scenario(new Printer(result.attacks().get(0).script()).print(Path.of("")));
    assertThat(Run.play(saved).violations()).containsKey("accuracy");
  }

  @Thorough
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
S -- M -- N -- T | variant hardened | adversary M, N { can collude; requests 1 } | freshness
S -- M -- T; S -- A -- T | error 1; measurement random | adversary M; seed 4 | accuracy
S -- M -- A -- N -- T | variant published | adversary M { requests 1; replies 1 }; adversary N { replies 1 } | freshness
""")
  void theSolverCoversMadeUpNamesAndHiddenSplices(
      String network, String settings, String adversaries, String property) {
    CheckResult result =
        new Checker(
                srpQos(network, settings, adversaries + "; expect " + property + " violated"),
                List.of(property),
                true,
                Engines.BY_CHOICE)
            .check(TlcOptions.DEFAULT);
    assertThat(result.ok()).isTrue();
    assertThat(
            Run.play(
                    Fixtures.scenario(
                        new Printer(result.attacks().get(0).script()).print(Path.of(""))))
                .violations())
        .containsKey(property);
  }

  @Test
  void aHoldsComesWithItsCaveats() {
    CheckResult result =
        check(
            srpQos(
                LINE + "; S -> X",
                "",
                "adversary M { requests 1 }; discover S -> X; expect accuracy holds"));
    assertThat(result.caveats()).containsExactly(new Caveat.NoRouteBetween("S", "X"));
    assertThat(result.extent().collision()).isBetween(1e-30, 1e-9);
  }

  @Test
  void aGameThatWouldBeRoundedGetsNoVerdict() {
    Scenario scenario =
        Fixtures.discovery("gtsr", "S -- T metric 1.4", "game online; resolution 1", "");
    assertThat(scenario.deploy().notes())
        .singleElement()
        .asString()
        .contains("is rounded to the resolution");
    assertThat(check(scenario).noVerdict().orElseThrow().text())
        .contains("no multiple of the resolution");
  }

  @Test
  void countingToInfinityConverges() {
    assertThat(
            check(
                    Fixtures.discovery(
                        "gtsr",
                        "S -- A -- T",
                        "game online",
                        "at 1s link A -- T down; expect convergence holds"))
                .ok())
        .isTrue();
  }

  @Test
  void withNoRouteNothingHolds() {
    CheckResult result = check(srpQos("S -- M -> T", "", "adversary M; expect accuracy holds"));
    assertThat(result.vacuous()).isTrue();
    assertThat(result.ok()).isFalse();
    assertThat(result.properties()).containsExactly(Map.entry("accuracy", Verdict.UNKNOWN));
    assertThat(result.noVerdict().orElseThrow().text()).contains("no route can ever be accepted");
  }

  @Test
  void anAttackThatTheJavaWithstandsIsNoVerdict() {
    Scenario published = srpQos(LINE, "", "adversary M; expect accuracy violated");
    assertThat(check(Altered.settings(published, published.settings())).ok()).isTrue();

    CheckResult result =
        check(Altered.settings(published, srpQos(LINE, "variant hardened", "").settings()));
    assertThat(result.unreplayed()).containsExactly("accuracy");
    assertThat(result.attacks()).isEmpty();
    assertThat(result.noVerdict().orElseThrow().text()).contains("the model and the Java disagree");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJarWhoseFingerprintsAreNotRemoteCannotServe(boolean remote, @TempDir Path folder)
      throws Exception {
    Path bundled =
        Path.of(tlc2.TLC.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path source =
        Files.writeString(folder.resolve("FPSet.java"), "package tlc2.tool.fp; class FPSet {}");
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    Path newer = folder.resolve("newer.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(newer))) {
      zip.putNextEntry(new ZipEntry("tlc2/TLC.class"));
      zip.putNextEntry(new ZipEntry("tlc2/tool/fp/FPSet.class"));
      Files.copy(folder.resolve("FPSet.class"), zip);
    }
    TlcOptions options =
        new TlcOptions(
            Optional.empty(),
            OptionalInt.empty(),
            Optional.of(remote ? bundled : newer),
            line -> {});
    if (remote) {
      org.assertj.core.api.Assertions.assertThatCode(options::requireDistributed)
          .doesNotThrowAnyException();
    } else {
      assertThatThrownBy(options::requireDistributed).hasMessageContaining("cannot share a search");
    }
  }

  @Test
  void aLargeNetworkGetsAdviceAtOnce() {
    String line =
        IntStream.range(0, 50)
            .mapToObj(i -> "n" + i)
            .collect(Collectors.joining(" -- ", "S -- ", " -- T"));
    assertThat(check(srpQos(line, "", "")).noVerdict().orElseThrow().text())
        .contains("52 nodes is too large", "fuzz");
  }

  @ParameterizedTest
  @ValueSource(strings = {"S -- A -- T metric 10000.000001", "S -- A -- T metric 2000.000001"})
  void metricsBeyondTlcsIntegersAreRefusedAndNotRounded(String network) {
    CheckResult result = check(srpQos(network, "", ""));
    assertThat(result.properties().values()).containsOnly(Verdict.UNKNOWN);
    assertThat(result.noVerdict().orElseThrow()).isInstanceOf(Reason.BeyondModel.class);
    assertThat(result.noVerdict().orElseThrow().text()).contains("32-bit");
  }

  @Test
  void aNodesNameStaysText() {
    String names = "S -- metrics -- \"\\\" *) ==== \\\\ Zü😀%41_\" -- T metric 40";
    Scenario scenario =
        srpQos(names, "", "adversary at any node; expect accuracy violated; title \"====\"");
    CheckResult result = check(scenario);
    assertThat(result.extent().violatingCases()).containsEntry("accuracy", 2);
    assertThat(String.join(" ", result.attacks().get(0).story()))
        .contains("\" *) ==== \\ Zü😀%41_");
  }

  @ParameterizedTest
  @CsvSource({
    "published, Invariant PropertiesHold is violated",
    "hardened, No error has been found"
  })
  void stockTlcRunsAKeptModel(String variant, String verdict, @TempDir Path folder)
      throws Exception {
    new Checker(
            srpQos(LINE, "variant " + variant, "adversary M"),
            List.of("freshness", "accuracy"),
            true)
        .keep(folder, TlcOptions.DEFAULT);
    assertThat(stockTlc(folder, folder, "MC")).contains(verdict);
  }

  @ParameterizedTest
  @CsvSource({"gtsr, MCGtsr, Survival", "flow-conservation, MCFlowConservation, Soundness"})
  void stockTlcRunsThePlainModel(
      String protocol, String module, String violated, @TempDir Path scratch) throws Exception {
    Assumptions.assumeTrue(Fixtures.EXHAUSTIVE || !protocol.equals("gtsr"));
    assertThat(stockTlc(Path.of("model-checking", protocol), scratch, module))
        .contains("Invariant " + violated + " is violated");
  }

  private static String stockTlc(Path folder, Path scratch, String module) throws Exception {
    Path jar = Path.of(tlc2.TLC.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Process tlc =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-DTLA-Library="
                    + (folder.equals(scratch) ? scratch : Path.of("spec").toAbsolutePath()),
                "-Djava.io.tmpdir=" + scratch,
                "-cp",
                jar.toString(),
                "tlc2.TLC",
                "-metadir",
                scratch.resolve("states").toString(),
                module)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(tlc.getInputStream().readAllBytes(), UTF_8);
    tlc.waitFor();
    return output;
  }

  @Test
  @Exhaustive
  void eachCheckOfFlowConservationIsNeeded() {
    Ablation ablation =
        Ablation.of(
            Fixtures.scenario(Path.of("examples/flow-conservation/ablate.hop")),
            TlcOptions.DEFAULT,
            Engines.TLC_ALONE);
    assertThat(ablation.checks().values()).hasSize(5).containsOnly(Ablation.Need.NEEDED);
    assertThat(ablation.without().values())
        .allSatisfy(
            result -> {
              Scenario saved =
                  Fixtures.scenario(
                      new Printer(result.attacks().get(0).script()).print(Path.of("")));
              assertThat(Run.play(saved).findings()).isNotEmpty().allMatch(Finding::met);
            });
  }

  @Test
  void detectionSaysSoWhenNothingCanBeDetected() {
    assertThat(
            check(
                    Fixtures.discovery(
                        "flow-conservation",
                        "S -- M -- T",
                        "packets 1; without drain",
                        "adversary M { adverts 1 }"))
                .caveats())
        .singleElement()
        .isInstanceOf(Caveat.NothingToJudge.class);
  }

  @Thorough
  @Test
  void ablationShowsTheShortestAttackThatACheckStops() {
    Ablation ablation =
        Ablation.of(
            srpQos(
                LINE, "without request-mac", "adversary M { requests 1 }; expect accuracy holds"),
            TlcOptions.DEFAULT,
            Engines.TLC_ALONE);
    assertThat(ablation.checks())
        .containsEntry("forward-list", Ablation.Need.NEEDED)
        .containsEntry("epsilon", Ablation.Need.NEEDED)
        .containsEntry("reply-mac", Ablation.Need.NEEDED)
        .containsEntry("prefix", Ablation.Need.NO_ATTACK_FOUND)
        .containsEntry("request-mac", Ablation.Need.SWITCHED_OFF);
    // Ask, lie, answer, pass on, overhear and accept.
    assertThat(
            ablation.without().get("forward-list").attacks().get(0).script().steps().orElseThrow())
        .hasSizeLessThanOrEqualTo(6);
  }
}
