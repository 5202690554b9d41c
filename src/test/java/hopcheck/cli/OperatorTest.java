package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The questions that the operator of a network asks. */
class OperatorTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("a.hop"), text);
  }

  /** Both flows cross B, one crosses A, and none crosses C. */
  @Test
  void placesAreRankedByTheHarmThatTheyDo() throws IOException {
    Path file =
        file(
            """
        network { S -- A -- B -- T; U -- B -- C }
        protocol shortest-path
        adversary at any node { on data { drop } }
        send S -> T rate 80kbps size 1000B for 1s
        send U -> T rate 80kbps size 1000B for 1s
        """);
    assertThat(Invocation.of("run", file).out())
        .containsPattern("\nB +0/1 +20 .*\nA +0/1 +10 .*\nC +1/1 +0 ");
    assertThat(Invocation.of("run", file, "--rank", "nonsense").exits(2).err())
        .contains("nonsense");
  }

  @Test
  void aRangeStandsForEachOfItsValues() throws IOException {
    Path file =
        file(
            "let loss = 0; network { S -- T loss $loss }; protocol shortest-path; send S -> T rate 80kbps for 1s");
    assertThat(
            Invocation.of("sweep", file, "--vary", "loss=0%..25%:10%", "--json")
                .exits(0)
                .json()
                .findValues("values"))
        .extracting(values -> values.get("loss").asText())
        .containsExactly("0%", "10%", "20%");
    Invocation.of("sweep", file, "--vary", "loss=0%..25%:0%").exits(2);
    Invocation.of("sweep", file, "--vary", "loss=1..1000000000000").exits(2);
  }

  /** 0.8 times 0.5 of 10,000 packets arrive, with a standard deviation of 49. */
  @Test
  void lossFollowsReliability() throws IOException {
    Path file =
        file(
            """
        network { loss from reliability; S -- A reliability 0.8; A -- T reliability 0.5 }
        protocol shortest-path
        send S -> T rate 800kbps size 100B for 10s
        """);
    assertThat(Invocation.of("run", file, "--json").json().at("/figures/delivered").asInt())
        .isBetween(3800, 4200);
  }

  @Test
  void aTraceThatWouldPassItsLimitIsRefusedAndLeavesNoFile() throws IOException {
    Path trace = folder.resolve("run.itf.json");
    Path file =
        file(
            "network grid of 10 by 10 nodes; protocol srp-qos; discover 0 -> 99 every 1s for 200s");
    assertThat(Invocation.of("run", file, "--trace", trace).exits(2).err()).contains("256 MB");
    assertThat(trace).doesNotExist();
  }
}
