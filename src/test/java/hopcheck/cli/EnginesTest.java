package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.z3.Context;
import com.microsoft.z3.Native;
import hopcheck.Child;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which engine searches, and what the output says about it. */
class EnginesTest {
  private static final String GUESS =
      "network { S -- A -- B; S -- M -- T; M -> B }; protocol srp; discover S -> T; expect freshness holds; ";

  private static final String SLOW =
      "every connected network of 7 nodes; protocol dv-srp { variant hardened }; adversary M; discover S -> T; expect length holds";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          adversary M { requests 1; replies 1 } | --runs=0 | 1 | violated | smt | any-packet
          adversary M { requests 1; replies 1; edits 0 } | --runs=0 | 0 | holds | tlc | edits
          adversary M { requests 1; replies 1; edits 0 } | --engine=smt | 3 | unknown | smt | any-packet
          adversary M { requests 0 } | --engine=tlc | 3 | unknown | tlc | edits
          """)
  void theScopeSaysWhatAVerdictCovers(
      String adversary, String option, int code, String verdict, String engine, String scope)
      throws IOException {
    JsonNode json =
        Invocation.of("check", write(GUESS + adversary), "--json", option).exits(code).json();
    assertThat(json.at("/properties/freshness").asText()).isEqualTo(verdict);
    assertThat(json.get("engines").toString()).isEqualTo("[\"" + engine + "\"]");
    assertThat(json.at("/scope/freshness").asText()).isEqualTo(scope);
  }

  @Test
  void whatTheSolverDoesNotCoverIsRefusedByName() throws IOException {
    Path file =
        write(
            "network { S -- A -- T }; protocol delay-ordered { timing local; drift 1% }; discover S -> T");
    assertThat(Invocation.of("check", file, "--engine", "smt").exits(3).out()).contains("drift");
    assertThat(Invocation.of("check", file, "--engine", "z3").exits(2).err())
        .contains("--engine", "z3");
  }

  @Test
  void whereZ3DoesNotLoadTlcGoesOnAlone() throws IOException, InterruptedException {
    Path file = write("network { S -- A -- T }; protocol srp; discover S -> T");
    try (Child child = Child.hopcheck(folder, List.of("-Dos.arch=unheard-of"), "check", file)) {
      assertThat(child.exits(0).out()).contains("its native code does not load here", "TLC puts");
    }
  }

  @Test
  void theTimeLimitStopsTheSolver() throws IOException {
    Path file = write(SLOW);
    assertThat(Invocation.of("check", file, "--runs", 0, "--timeout", "1s").exits(3).out())
        .contains("the solver ran out of time");
  }

  @Test
  void aSignalStopsTheSolverAfterItHasShownProgress() throws Exception {
    Path file = write(SLOW);
    List<String> flags = List.of("-Dhopcheck.progressMillis=500");
    try (Child child = Child.hopcheck(folder, flags, "check", file, "--runs", 0)) {
      assertThat(child.await("Z3: (seeking an attack on length) after [3-9]")).isNotEmpty();
      child.terminate();
      assertThat(child.code()).isEqualTo(128 + 15);
    }
  }

  @Test
  void theKeptFormulaGivesTheSameVerdictsAndNamesStayText() throws IOException {
    Path file =
        write(
            "network { S -- \"M|) (exit\" -- T metric 40 }; protocol srp-qos; adversary \"M|) (exit\" { on rreq { relay { metric 1 }; relay }; on rrep { relay } }; discover S -> T; expect freshness holds; expect accuracy violated");
    Invocation.of("check", file, "--engine", "smt", "--keep", folder.resolve("kept")).exits(0);
    try (Context z3 = new Context()) {
      assertThat(
              Native.evalSmtlib2String(z3.nCtx(), Files.readString(folder.resolve("kept/MC.smt2"))))
          .isEqualToIgnoringWhitespace("freshness unsat accuracy sat");
    }
  }

  @Test
  void aScriptSpoofsOnlyWithThatPower() throws IOException {
    String text =
        """
        network { S -- V -- W; V -- M -- Y -- T }; protocol srp; discover S -> T
        adversary M { can spoof; on rreq from V { relay as W }; on overheard rrep from Y { relay as W } }
        expect route S -- V -- W -- Y -- T; expect freshness violated
        """;
    assertThat(Invocation.of("run", write(text)).exits(0).out())
        .contains("outside the papers' model");
    assertThat(Invocation.of("run", write(text.replace("can spoof;", ""))).exits(2).err())
        .contains("add 'can spoof'");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("case.hop"), text);
  }
}
