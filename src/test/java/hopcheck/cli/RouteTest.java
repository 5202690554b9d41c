package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hopcheck.Child;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteTest {
  private static final String EXAMPLE = "examples/stochastic.hop";

  @TempDir Path folder;

  private static Invocation route(Object network, String options, Object... more) {
    return Invocation.of(
        Stream.of(Stream.of("route", network), Stream.of(options.split(" ", -1)), Stream.of(more))
            .flatMap(part -> part)
            .toArray());
  }

  @Test
  void aPairHasTheKeysOfTheContract() {
    JsonNode json = route(EXAMPLE, "--from S --to T --json").exits(0).json();
    assertThat(json.get("value").asDouble()).isCloseTo(1 / 3.0, within(1e-12));
    assertThat(json.at("/next/S/A").asDouble()).isCloseTo(1 / 3.0, within(1e-12));
    assertThat(json.get("hops").asDouble()).isCloseTo(3, within(1e-12));
    assertThat(json.at("/attacker/0").fieldNames())
        .toIterable()
        .containsExactly("from", "to", "probability");
    assertThat(json.at("/exposure/1").asDouble()).isCloseTo(2 / 3.0, within(1e-12));
    assertThat(json.at("/watched/2/links")).hasSize(3);
    assertThat(
            route(EXAMPLE, "--policy online --from S --to T --json").json().at("/cost/A").asInt())
        .isEqualTo(11);
    assertThat(
            route(EXAMPLE, "--attack nodes --from S --to T --json")
                .json()
                .at("/attacker/0/node")
                .asText())
        .isEqualTo("A");
  }

  @ParameterizedTest
  @CsvSource({
    "--policy ecmp, 1",
    "--policy shortest --epsilon 1, 2",
    "--policy ecmp --penalty 100, 22"
  })
  void aBaselineIsJudgedByItsBestAttack(String options, int value) {
    JsonNode json = route(EXAMPLE, options + " --from S --to T --json").exits(0).json();
    assertThat(json.get("value").asInt()).isEqualTo(value);
    assertThat(json.get("certified").asBoolean()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "--json, 56",
    "--json --to T, 7",
    "--json --from S --policy online, 7",
    "--json --policy online, 8"
  })
  void anOpenEndStandsForAllAndTheFileIsWhatIsPrinted(String options, int tables)
      throws IOException {
    JsonNode printed = route(EXAMPLE, options).exits(0).json().get("tables");
    Path file = folder.resolve("all.JSON");
    route(EXAMPLE, options, "--out", file).exits(0);
    assertThat(printed)
        .hasSize(tables)
        .isEqualTo(new ObjectMapper().readTree(file.toFile()).get("tables"));
  }

  @Test
  void namesStayTextInCsvAndDot() throws IOException {
    Path network =
        Files.writeString(
            folder.resolve("n.hop"), "network { \"=1+1\" -- \"a\\\", b\\\\\" -- -3 }");
    route(network, "--from =1+1 --to=-3", "--out", folder.resolve("t.csv")).exits(0);
    route(network, "--from =1+1 --to=-3", "--out", folder.resolve("t.dot")).exits(0);
    assertThat(
            CSVFormat.RFC4180
                .parse(new StringReader(Files.readString(folder.resolve("t.csv"))))
                .getRecords()
                .get(1))
        .containsExactly("'=1+1", "-3", "'=1+1", "a\", b\\", "1");
    assertThat(Files.readString(folder.resolve("t.dot")))
        .contains("\"a\\\", b\\\\\" -> \"-3\" [label=\"100%\"");
  }

  @Test
  void aFileGivesScansToLinksAndNodes() throws IOException {
    Path network =
        Files.writeString(
            folder.resolve("n.json"),
            """
            {"nodes": [{"id": "S"}, {"id": "A", "scan": 0.2}, {"id": "T"}],
             "links": [{"source": "S", "target": "A", "scan": 0.1}, {"source": "A", "target": "T", "scan": 0.15}]}
            """);
    Map.of("links", 0.15, "nodes", 0.2, "both", 0.2)
        .forEach(
            (attack, value) ->
                assertThat(
                        route(network, "--from S --to T --json --attack", attack)
                            .json()
                            .get("value")
                            .asDouble())
                    .isEqualTo(value));
  }

  @ParameterizedTest
  @CsvSource({
    "--from T --to S, S is unreachable from T",
    "--from S --to S, no route to itself",
    "--from S --to X, unknown node 'X'",
    "--policy ofline, did you mean 'offline'",
    "--epsilon NaN, --epsilon: error",
    "--scan 1.5, --scan: error",
    "--penalty 3, online game",
    "--policy ecmp --solver lp, no effect",
    "--policy online --using distance, needs a distance",
    "--out table.xls, unknown extension"
  })
  void badUsageNamesItsCause(String options, String message) throws IOException {
    Path network = Files.writeString(folder.resolve("n.hop"), "network { S -> T }");
    assertThat(route(network, options).exits(2).err()).contains(message);
  }

  @Test
  void aLongSolveShowsItsProgress() throws Exception {
    Path network = Files.writeString(folder.resolve("n.hop"), "network grid of 6 by 6 nodes");
    try (Child child =
        Child.hopcheck(
            folder,
            List.of("-Dhopcheck.progressMillis=5"),
            "route",
            network,
            "--to",
            0,
            "--solver",
            "lp")) {
      assertThat(child.exits(0).err()).containsPattern("route: \\d+ of 35 pairs solved after");
    }
  }

  @Test
  void aSolverThatCannotCertifySaysSoAndWritesNothing() throws IOException {
    Path network = Files.writeString(folder.resolve("n.hop"), "network line of 201 nodes");
    String pair = "--from 0 --to 200 --epsilon 100";
    assertThat(route(network, pair + " --solver lp --out", folder.resolve("t.csv")).exits(3).err())
        .contains("cannot certify");
    assertThat(folder.resolve("t.csv")).doesNotExist();
    assertThat(route(network, pair + " --json").exits(0).out())
        .contains("E+398")
        .doesNotContain("NaN");
  }
}
