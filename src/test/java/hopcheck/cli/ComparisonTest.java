package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Fixtures;
import hopcheck.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the tables of docs/baselines.md to what the scenarios that they link to do. */
class ComparisonTest {
  private static final List<String> PROTOCOLS =
      List.of(
          "aodv",
          "s-aodv",
          "aran",
          "dv-srp",
          "dv-srp --set origin=signature",
          "dv-srp --set variant=hardened");
  private static final Path COSTS = Path.of("examples/comparison/costs.hop");

  /** The first cell of each row of the table of attacks, which links to its scenario. */
  static List<String> attacks() throws IOException {
    return Files.readAllLines(Path.of("docs/baselines.md")).stream()
        .filter(line -> line.startsWith("| ["))
        .map(line -> line.split("\\|", -1)[1].strip())
        .toList();
  }

  private static Path linked(String heading) {
    return Path.of(heading.replaceAll(".*\\(\\.\\./|\\)$", ""));
  }

  @Test
  void everyScenarioOfTheComparisonHasARow() throws IOException {
    assertThat(attacks().stream().map(ComparisonTest::linked))
        .containsAll(
            Fixtures.files("examples/comparison", ".hop").stream()
                .filter(file -> !file.equals(COSTS))
                .toList());
  }

  private static Stream<Invocation> underEach(Path file) {
    return PROTOCOLS.stream()
        .map(
            p ->
                Invocation.of(
                    (Object[]) ("run " + file + " --json --set under=" + p).split(" ", -1)));
  }

  private static void assertRow(String heading, Stream<String> cells) throws IOException {
    assertThat(Files.readAllLines(Path.of("docs/baselines.md")))
        .contains(cells.collect(Collectors.joining(" | ", "| " + heading + " | ", " |")));
  }

  @ParameterizedTest
  @MethodSource("attacks")
  void anAttackWorksWhereTheTableSays(String heading) throws IOException {
    assertRow(
        heading,
        underEach(linked(heading))
            .map(
                run ->
                    run.err().matches("(?s).*unknown field '(shorten|inflate)'.*")
                        ? "no count"
                        : List.of("**works**", "stopped").get(run.code())));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "routes",
        "rreq-sent",
        "rrep-sent",
        "bytes-sent",
        "hashes",
        "macs",
        "encryptions",
        "signatures",
        "verifications"
      })
  void aCostIsWhatTheTableSays(String figure) throws IOException {
    assertRow(
        "`" + figure + "`",
        underEach(COSTS).map(run -> run.exits(0).json().get("figures").get(figure).asText()));
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(
      strings = {
        "aodv",
        "s-aodv",
        "aran",
        "dv-srp",
        "dv-srp --set origin=signature",
        "dv-srp --set origin=full",
        "dv-srp --set variant=hardened"
      })
  void anAttackExistsWhereTheTableSays(String protocol) throws IOException {
    JsonNode json =
        Invocation.of(
                (Object[])
                    ("check examples/any-attack.hop --runs 0 --json --set under=" + protocol)
                        .split(" ", -1))
            .json();
    assertRow(
        "`" + protocol + "`",
        Stream.of("loop-freedom", "freshness", "length", "route-tables")
            .map(
                property ->
                    switch (json.get("properties").path(property).asText()) {
                      case "" -> "no count";
                      case "violated" -> "**" + json.get("violating-cases").get(property) + "**";
                      case "holds" ->
                          json.get("proved").toString().contains(property) ? "proved" : "holds";
                      default -> "unknown";
                    }));
  }

  @Test
  void aBaselineCanBeAttackedAtRandom(@TempDir Path folder) {
    Path attack = folder.resolve("attack.hop");
    Path file = Path.of("examples/attacks/metric-lie.hop");

    assertThat(
            Invocation.of("fuzz", file, "--set", "under=s-aodv", "--runs", 200, "--attack", attack)
                .exits(1)
                .out())
        .contains("length        VIOLATED");
    Invocation.of("run", attack).exits(0);
  }
}
