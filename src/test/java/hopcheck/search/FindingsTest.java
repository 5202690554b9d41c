package hopcheck.search;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.Finding;
import hopcheck.result.Verdict;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sim.Run;
import hopcheck.text.Source;
import hopcheck.text.Words;
import hopcheck.tla.TlcOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs every claim in model-checking, and holds its row in model-checking/README.md to the result.
 */
@Execution(ExecutionMode.CONCURRENT)
class FindingsTest {
  private static final Path FINDINGS = Path.of("model-checking/README.md");

  /** Together these take as long as all the others. */
  private static final Pattern SLOW =
      Pattern.compile(
          ".*/(no-failure|flow-conservation/(colluders|partial-dropper)|flow|secure)\\.hop");

  private static final Pattern QUICK = Pattern.compile("model-checking/srp/.*");
  private static final String STRICT = "; if strict, ";
  private static final TlcOptions PATIENT =
      new TlcOptions(
          Optional.of(Duration.ofHours(1)), OptionalInt.empty(), Optional.empty(), line -> {});

  static List<Path> claims() throws IOException {
    return Fixtures.files("model-checking", ".hop");
  }

  @ParameterizedTest
  @MethodSource("claims")
  void aClaimsScriptMeetsItsExpectations(Path file) {
    Scenario scenario = Fixtures.scenario(file);
    assertThat(scenario.expectations()).isNotEmpty();
    if (scenario.isScripted()) {
      assertThat(Run.play(scenario).findings()).allMatch(Finding::met);
    }
  }

  /** Every build takes those of plain SRP. */
  static Stream<Path> quickClaims() throws IOException {
    return claims().stream().filter(file -> QUICK.matcher(file.toString()).matches());
  }

  static Stream<Path> otherClaims() throws IOException {
    return claims().stream().filter(file -> !QUICK.matcher(file.toString()).matches());
  }

  @Thorough
  @ParameterizedTest
  @MethodSource("otherClaims")
  void aSlowerClaimHasItsVerdictAndItsRow(Path file) throws IOException {
    aClaimHasItsVerdictAndItsRow(file);
  }

  @ParameterizedTest
  @MethodSource("quickClaims")
  void aClaimHasItsVerdictAndItsRow(Path file) throws IOException {
    Scenario scenario = Fixtures.scenario(file);
    Assumptions.assumeTrue(Fixtures.EXHAUSTIVE || !SLOW.matcher(file.toString()).matches());
    CheckResult result =
        new Checker(scenario, scenario.judgedProperties(), true, Engines.BY_CHOICE).check(PATIENT);
    assertThat(result.noVerdict()).isEmpty();
    assertThat(result.findings())
        .filteredOn(one -> one.about() instanceof Expectation.OfProperty)
        .allMatch(Finding::met);
    assertThat(
            rows()
                .filter(row -> row.contains(link(file)))
                .map(row -> row.replaceFirst(STRICT + "[^|]*", " ")))
        .singleElement(InstanceOfAssertFactories.STRING)
        .startsWith("| [" + scenario.title() + link(file))
        .contains("| " + verdict(result) + " | " + bounds(scenario, result) + " |");
  }

  /**
   * Strictness only takes moves away, so it can change no verdict but a violation. A row gives the
   * strict verdict if, and only if, it differs.
   */
  @Thorough
  @ParameterizedTest
  @MethodSource("claims")
  void aRowGivesTheStrictVerdictWhereItDiffers(Path file) throws IOException {
    Scenario strict =
        Fixtures.file(
                Source.read(file).text(),
                file.getParent(),
                new Overrides(Map.of("independence", "strict"), List.of(), OptionalLong.empty()))
            .scenario();
    String[] cells =
        rows().filter(row -> row.contains(link(file))).findFirst().orElseThrow().split(" \\| ", -1);
    String[] verdicts = cells[2].split(STRICT, -1);
    if (!strict.protocol().screens()
        || strict.adversaries().stream().noneMatch(Adversary::strict)
        || !verdicts[0].contains("violated")) {
      assertThat(verdicts).hasSize(1);
      return;
    }
    CheckResult result =
        new Checker(strict, strict.judgedProperties(), true, Engines.BY_CHOICE)
            .check(PATIENT, 0, attack -> {});
    assertThat(result.noVerdict()).isEmpty();
    assertThat(verdicts).doesNotHaveDuplicates().endsWith(verdict(result));
  }

  @Test
  void thereIsNoOtherRow() throws IOException {
    assertThat(rows()).hasSameSizeAs(claims());
  }

  private static Stream<String> rows() throws IOException {
    return Files.readAllLines(FINDINGS).stream().filter(line -> line.startsWith("| ["));
  }

  private static String link(Path file) {
    return "](" + FINDINGS.getParent().relativize(file) + ")";
  }

  private static String verdict(CheckResult result) {
    return result.properties().entrySet().stream()
        .map(
            e ->
                "`"
                    + e.getKey()
                    + "` "
                    + (e.getValue() != Verdict.VIOLATED
                        ? result.proved().contains(e.getKey()) ? "proved" : Words.of(e.getValue())
                        : "**violated**"
                            + (result.countsCases()
                                ? " in " + result.extent().violatingCases().get(e.getKey())
                                : "")))
        .collect(Collectors.joining(", "));
  }

  private static String bounds(Scenario scenario, CheckResult result) {
    if (scenario.topology().isInfinite() && !result.proved().isEmpty()) {
      return "Every network";
    }
    String network =
        (scenario.isFamily() ? result.extent().cases() + " networks of " : "")
            + (scenario.topology() instanceof Topology.Every every && every.sizes().size() > 1
                ? "up to "
                : "")
            + scenario.network().nodes().size()
            + " nodes";
    return Stream.concat(
            Stream.of(network),
            scenario.adversaries().stream().map(a -> limits(scenario, a, result)))
        .collect(Collectors.joining("; "));
  }

  private static String limits(Scenario scenario, Adversary adversary, CheckResult result) {
    return adversary.id()
        + " "
        + scenario.vocabulary().packets().stream()
            .map(kind -> adversary.limit(kind) + "/")
            .collect(Collectors.joining())
        + (result.coversAnyPacket() ? "any" : Integer.toString(adversary.edits()))
        + adversary.powers().stream()
            .map(power -> ", " + Words.of(power))
            .collect(Collectors.joining());
  }
}
