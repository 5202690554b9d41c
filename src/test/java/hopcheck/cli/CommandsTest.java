package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String EXAMPLE = "examples/two-faced-relay.hop";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void runPrintsTheDocumentedJson() {
    JsonNode json = Invocation.of("run", EXAMPLE, "--json").exits(0).json();
    assertThat(json.get("ok").asBoolean()).isTrue();
    assertThat(json.get("routes"))
        .hasToString("[{\"path\":[\"S\",\"M\",\"T\"],\"hops\":2,\"metric\":41,\"actual\":80}]");
    assertThat(json.at("/properties/accuracy").asText()).isEqualTo("violated");
    assertThat(json.at("/figures/rreq-sent").asInt()).isEqualTo(3);

    Invocation hardened =
        Invocation.of("run", EXAMPLE, "--json", "--set", "variant=hardened").exits(1);
    assertThat(hardened.json().get("rejections"))
        .hasToString("[{\"node\":\"S\",\"packet\":\"rrep\",\"check\":\"epsilon\",\"count\":1}]");
    Invocation.of("run", EXAMPLE, "--set", "variant=hardened", "--without", "epsilon").exits(0);
  }

  @Test
  void anAttackIsSavedAsAScenarioAndAsATrace() {
    Path attack = folder.resolve("new/attack.hop");
    Path trace = folder.resolve("attack.itf.json");
    Invocation check =
        Invocation.of("check", EXAMPLE, "--json", "--attack", attack, "--trace", trace).exits(0);
    assertThat(check.err()).contains("Attack, found in the scenario's own run");
    assertThat(check.json().get("properties"))
        .hasToString("{\"freshness\":\"holds\",\"accuracy\":\"violated\"}");
    assertThat(check.json().at("/attacks/0/replayed").asBoolean()).isTrue();
    assertThat(Invocation.of("run", attack).exits(0).out())
        .contains("S accepts S -- M -- T", "really 80");
    Invocation.of("conform", EXAMPLE, "--trace", trace).exits(0);
    Invocation.of("conform", EXAMPLE, "--trace", trace, "--set", "variant=hardened").exits(1);
  }

  /** The stored file stands for those that users keep, and must never be written again. */
  @Test
  void aStoredAttackStillReplays() {
    assertThat(Invocation.of("run", "src/test/resources/attack.v1.hop").exits(0).out())
        .contains("metric 71, really 80");
  }

  @Test
  void withoutExpectationsAViolationExitsWithOne() throws IOException {
    Path file =
        write("a.hop", "network { S -- M -- T }; protocol srp-qos; adversary M; discover S -> T");
    Invocation.of("run", file).exits(0);
    Invocation.of("check", file).exits(1);
    Invocation.of("fuzz", file).exits(1);
  }

  @Test
  void aSearchWithNoRouteExitsWithThree() throws IOException {
    Path file = write("a.hop", "network { S -- A; T }; protocol srp-qos; discover S -> T");
    assertThat(Invocation.of("check", file).exits(3).out())
        .contains("no route can ever be accepted")
        .doesNotContain("holds");
  }

  @Test
  void aFolderGoesOnAfterABadFile() throws IOException {
    write("a.hop", "nonsense");
    Files.copy(Path.of(EXAMPLE), folder.resolve("b.hop"));
    Invocation run = Invocation.of("run", folder, "--json").exits(2);
    assertThat(run.err()).contains("a.hop:1:1: error");
    assertThat(run.out().lines())
        .satisfiesExactly(
            a -> assertThat(a).startsWith("{\"ok\":false"),
            b -> assertThat(b).startsWith("{\"ok\":true"));
  }

  @ParameterizedTest
  @CsvSource({
    "'', Missing required subcommand",
    "run none.hop, no such file",
    "run spec, no .hop file",
    "run examples/five-nodes.hop, use 'check'",
    "run FILE --without prefx, did you mean 'prefix'?",
    "run FILE --set speed=1, unknown variable or setting",
    "run FILE --trace FILE, would write over the input",
    "run FILE --trace pom.xml/a, cannot write",
    "check examples --attack a.hop, go with one file",
    "check FILE --timeout soon, expected a time",
    "check FILE --workers 0, --workers is from 1",
    "check FILE --tla2tools pom.xml, cannot use pom.xml",
    "conform FILE --runs 0, --runs is from 1",
    "topology pom.xml, the root element <project>"
  })
  void badUsageExitsWithTwo(String line, String message) {
    Object[] arguments =
        line.isEmpty() ? new Object[0] : line.replace("FILE", EXAMPLE).split(" ", -1);
    assertThat(Invocation.of(arguments).exits(2).err()).contains(message);
  }

  @Thorough
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Timeout(120)
  void aSignalLeavesNoProcessAndNoFolder(boolean forcibly) throws Exception {
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Process parent =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "check",
                "examples/five-nodes.hop",
                "--engine",
                "tlc")
            .start();
    try {
      while (parent.children().findAny().isEmpty()) {
        assertThat(parent.waitFor(100, TimeUnit.MILLISECONDS)).isFalse();
      }
      assertThat(parent.waitFor(2, TimeUnit.SECONDS)).isFalse();
      ProcessHandle tlc = parent.children().findAny().orElseThrow();
      assertThat(temporary).isNotEmptyDirectory();
      assertThat(forcibly ? parent.toHandle().destroyForcibly() : parent.toHandle().destroy())
          .isTrue();
      parent.waitFor();
      // An orphan that nobody reaps stays listed, but has no command any more.
      while (tlc.isAlive() && tlc.info().command().isPresent()) {
        Thread.sleep(100);
      }
      assertThat(temporary).isEmptyDirectory();
      assertThat(parent.getInputStream()).isEmpty();
    } finally {
      parent.destroyForcibly();
    }
  }
}
