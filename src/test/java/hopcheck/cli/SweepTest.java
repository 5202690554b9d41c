package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.text.Csv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  @TempDir Path folder;
  private Path scenario;
  private Path csv;

  @BeforeEach
  void write() throws IOException {
    csv = folder.resolve("rows.csv");
    scenario =
        Files.writeString(
            folder.resolve("lossy.hop"),
            """
            let loss = 0
            network { S -- A -- T loss $loss; S -- B -- C -- T }
            protocol gtsr
            send S -> T rate 800kbps for 2s
            expect drop-rate < 20%
            """);
  }

  private Invocation sweep(Object... more) {
    return Invocation.of(
        Stream.concat(
                Stream.of(
                    "sweep",
                    scenario,
                    "--vary",
                    "epsilon=0,1",
                    "--vary",
                    "loss=0,5%",
                    "--seeds",
                    3,
                    "--json"),
                Stream.of(more))
            .toArray());
  }

  private String whole() throws IOException {
    Path file = folder.resolve("whole.csv");
    sweep("--out", file, "--threads", 1).exits(0);
    return Files.readString(file);
  }

  @Test
  void eachRowIsTheRunWithItsSettingsOnAnyNumberOfThreads() throws IOException {
    assertThat(sweep("--out", csv, "--threads", 7).exits(0).out())
        .isEqualTo(sweep("--threads", 1).out());
    assertThat(csv).hasContent(whole());
    List<List<String>> rows = Files.readAllLines(csv).stream().map(Csv::cells).toList();
    assertThat(rows).hasSize(13);
    assertThat(rows.get(11)).startsWith("1", "5%", "2", "true");
    JsonNode run =
        Invocation.of(
                "run", scenario, "--set", "epsilon=1", "--set", "loss=5%", "--seed", 2, "--json")
            .json();
    assertThat(rows.get(11).get(rows.get(0).indexOf("mean-delay")))
        .isEqualTo(run.at("/figures/mean-delay").asText());
  }

  /** Student's t for two degrees of freedom is 4.302653 in the tables. */
  @Test
  void theSummaryHasStudentsInterval() throws IOException {
    JsonNode estimate = sweep("--out", csv).json().at("/points/3/figures/delivered");
    List<List<String>> rows = Files.readAllLines(csv).stream().map(Csv::cells).toList();
    double[] counts =
        rows.stream()
            .skip(10)
            .mapToDouble(row -> Double.parseDouble(row.get(rows.get(0).indexOf("delivered"))))
            .toArray();
    double mean = Arrays.stream(counts).sum() / 3;
    double squares = Arrays.stream(counts).map(count -> (count - mean) * (count - mean)).sum();
    assertThat(estimate.get("mean").asDouble()).isCloseTo(mean, within(1e-9));
    assertThat(estimate.get("margin").asDouble())
        .isPositive()
        .isCloseTo(4.302653 * Math.sqrt(squares / 6), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20, 900, 1500})
  void aSweepThatWasCutOffAnywhereResumes(int bytes) throws IOException {
    String whole = whole();
    String part = whole.substring(0, bytes);
    Files.writeString(csv, part);
    assertThat(sweep("--out", csv).exits(0).json().get("resumed").asLong())
        .isEqualTo(Math.max(0, part.chars().filter(c -> c == '\n').count() - 1));
    assertThat(csv).hasContent(whole);
  }

  @Test
  void theFilesOfShardsJoinIntoTheWhole() throws IOException {
    StringBuilder joined = new StringBuilder();
    for (int shard = 5; shard > 0; shard--) {
      Path part = folder.resolve(shard + ".csv");
      assertThat(sweep("--out", part, "--shard", shard + "/5").json().get("runs").asInt())
          .isBetween(2, 3);
      joined.append(Files.readString(part));
    }
    Files.writeString(csv, joined);
    assertThat(sweep("--out", csv).exits(0).json().get("resumed").asInt()).isEqualTo(12);
    assertThat(csv).hasContent(whole());
  }

  @Test
  void theRowsOfAnotherSweepAreLeftAlone() throws IOException {
    String before = whole();
    Files.writeString(csv, before);
    assertThat(sweep("--out", csv, "--set", "scan=0.5").exits(2).err()).contains("rows.csv:2");
    Files.writeString(scenario, Files.readString(scenario).replace("2s", "3s"));
    sweep("--out", csv).exits(2);
    assertThat(csv).hasContent(before);
    Files.writeString(csv, "my notes");
    sweep("--out", csv).exits(2);
    assertThat(csv).hasContent("my notes");
  }

  @Test
  void anUnmetExpectationIsExitOne() {
    assertThat(Invocation.of("sweep", scenario, "--vary", "loss=0,90%").exits(1).out())
        .containsPattern("90% +0/1")
        .containsPattern(
            "loss=90%, 1 of 1 run: expect drop-rate < 0.2 \\(with seed 1 it is 0\\.[2-9]");
  }

  /** The one request crosses the lossy link under some seeds and not under others. */
  @Test
  void aRunWithNoRouteIsCountedAndAMeanWithoutItIsMarked() throws IOException {
    Files.writeString(
        scenario, "network { S -- T loss 30% }; protocol srp; send S -> T rate 80kbps for 2s");
    JsonNode point =
        Invocation.of("sweep", scenario, "--seeds", 10, "--json").json().at("/points/0");
    int without = point.get("no-route").asInt();
    assertThat(without).isBetween(1, 9);
    assertThat(point.at("/figures/drop-rate/runs").asInt()).isEqualTo(10);
    assertThat(point.at("/figures/drop-rate/mean").asDouble()).isGreaterThan(without / 10.0);
    Invocation text = Invocation.of("sweep", scenario, "--seeds", 10);
    assertThat(text.out())
        .contains("no route", " *" + (10 - without) + " of 10", "This mean leaves out");
    assertThat(text.err())
        .contains("in " + without + " runs", "no route was ever found for S -> T");
  }

  /** Four flows among five nodes leave room for an adversary under some seeds only. */
  @Test
  void aSeedThatCannotBePlayedIsLeftOutByName() throws IOException {
    Files.writeString(
        scenario,
        "network ring of 5 nodes; protocol srp; adversary 1 random node; send 4 random flows rate 8kbps for 1s");
    assertThat(Invocation.of("sweep", scenario, "--seeds", 10, "--seed", 3).exits(3).out())
        .containsPattern("\\*\\d of 10")
        .containsPattern("seed \\d+: .*room for only 0");
  }

  /** The released version wrote this file, for the first two seeds. */
  @Test
  void aFileOfFormat1KeepsEveryCell() throws IOException {
    Files.copy(Path.of("src/test/resources/sweep.v1.csv"), csv);
    List<List<String>> before = Files.readAllLines(csv).stream().map(Csv::cells).toList();
    JsonNode summary = sweep("--out", csv).exits(0).json();
    assertThat(summary.get("resumed").asInt()).isEqualTo(8);
    assertThat(summary.at("/points/0/figures/delivery-ratio/runs").asInt()).isEqualTo(1);
    List<List<String>> after = Files.readAllLines(csv).stream().map(Csv::cells).toList();
    assertThat(
            after.stream()
                .map(
                    row ->
                        before.get(0).stream()
                            .map(name -> row.get(after.get(0).indexOf(name)))
                            .toList()))
        .hasSize(13)
        .containsAll(before);
    assertThat(sweep("--out", csv).exits(0).json().get("outdated").asInt()).isEqualTo(8);
  }

  @Test
  void aCellThatIsNoNumberIsRefusedAtItsLine() throws IOException {
    String rows = Files.readString(Path.of("src/test/resources/sweep.v2.csv"));
    String damaged = rows.replaceFirst(",(true|false),[0-9]+,", ",$1,n/a,");
    Files.writeString(csv, damaged);
    assertThat(sweep("--out", csv).exits(2).err()).contains(csv + ":2: error");
    assertThat(csv).hasContent(damaged);
  }

  @ParameterizedTest
  @CsvSource({"2, 12", "3, 0"})
  void aFileOfALaterFormatNeedsNoRun(int format, int outdated) throws IOException {
    Files.copy(Path.of("src/test/resources/sweep.v" + format + ".csv"), csv);
    JsonNode summary = sweep("--out", csv).exits(0).json();
    assertThat(summary.get("resumed").asInt()).isEqualTo(12);
    assertThat(summary.get("outdated").asInt()).isEqualTo(outdated);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary | scan | NAME=A,B,C",
        "--vary | scan=1,1 | twice",
        "--vary | scan=1,7 | 7",
        "--vary | scam=1 | scan",
        "--set | epsilon=3 | twice",
        "--shard | 3/2 | I/N",
        "--show | godput | goodput",
        "--threads | 0 | --threads"
      })
  void badUsageWritesNothing(String option, String value, String hint) {
    assertThat(sweep("--out", csv, option, value).exits(2).err()).contains(hint);
    assertThat(csv).doesNotExist();
  }
}
