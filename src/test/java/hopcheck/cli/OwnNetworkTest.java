package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's way from a network file to a checked fix, where the file is not as tidy as ours. */
class OwnNetworkTest {
  @TempDir Path folder;

  private Path scenario(String column, String rest) throws IOException {
    Files.writeString(
        folder.resolve("n.csv"), "from,to,%s\nSan Jose,A,40\nA,M,50\nM,T,40\n".formatted(column));
    return Files.writeString(
        folder.resolve("n.hop"), "network from \"n.csv\"; protocol srp-qos; " + rest);
  }

  @Test
  void aSavedAttackThatAFixStopsHalfwayFailsAndIsNoError() throws IOException {
    Path file =
        scenario(
            "cost",
            "adversary M { on rreq { relay { metric 1 }; relay }; on rrep { relay } }; discover \"San Jose\" -> T; expect accuracy holds");
    Path saved = folder.resolve("found.hop");
    Invocation.of("check", file, "--attack", saved).exits(1);
    Invocation.of("run", saved).exits(0);
    Invocation fixed = Invocation.of("run", saved, "--set", "variant=hardened").exits(1);
    assertThat(fixed.err()).contains("the steps end before step");
    assertThat(fixed.out()).contains("A rejects rrep by epsilon");
  }

  @Test
  void aHintQuotesANameWithAComma() throws IOException {
    Path file = folder.resolve("comma.hop");
    Files.writeString(
        file, "network { S -- \"Columbus, OH\" }; protocol srp; discover S -> Boston");
    assertThat(Invocation.of("run", file).exits(2).err()).contains("use \"Columbus, OH\" or S");
  }

  @Test
  void aLatencyIsNotTakenForTheMetricInSilence() throws IOException {
    String discovery = "discover \"San Jose\" -> T";
    assertThat(Invocation.of("run", scenario("latency (ms)", discovery)).err())
        .contains("write '{ using delay }'");
    assertThat(Invocation.of("topology", folder.resolve("n.csv")).out())
        .contains("links have delay");
    assertThat(Invocation.of("run", scenario("cost", discovery)).err()).isEmpty();
  }

  @Test
  void aNameWithASpaceGetsItsHint() throws IOException {
    assertThat(Invocation.of("run", scenario("cost", "discover San Jose -> T")).exits(2).err())
        .contains("a name with a space needs quotes");
  }
}
