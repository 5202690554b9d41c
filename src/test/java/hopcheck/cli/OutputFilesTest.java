package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hopcheck.Fixtures;
import hopcheck.scenario.Scenario;
import hopcheck.search.Checker;
import hopcheck.tla.TlcOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No option destroys a file of another kind, and each can replace its own earlier output. */
@Execution(ExecutionMode.CONCURRENT)
class OutputFilesTest {
  private static final Path EXAMPLE = Path.of("examples/two-faced-relay.hop");

  @TempDir Path folder;

  private static Invocation invoke(String line, Path out) {
    return Invocation.of(
        Stream.of(line.split(" ", -1))
            .map(word -> word.equals("OUT") ? out : word.equals("FILE") ? EXAMPLE : word)
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "run --trace OUT FILE, a.hop",
    "fuzz --attack OUT FILE, a.hop",
    "run --junit OUT FILE, a.xml",
    "run --report OUT FILE, a.html",
    "topology --out OUT FILE, a.hop",
    "topology --out OUT FILE, a.graphml",
    "topology --out OUT FILE, a.dot",
    "topology --out OUT FILE, a.svg",
    "route --out OUT FILE, a.txt",
    "route --out OUT FILE --policy ecmp --to T, a.txt",
    "route --out OUT FILE --policy online --to T, a.txt",
    "route --out OUT FILE, a.json",
    "route --out OUT FILE, a.csv",
    "route --out OUT FILE, a.dot",
    "sweep --out OUT FILE, a.csv"
  })
  void anOptionReplacesItsOwnOutputAndNothingElse(String line, String name) throws IOException {
    Path out = Files.copy(EXAMPLE, folder.resolve(name));
    assertThat(invoke(line, out).code()).isEqualTo(2);
    assertThat(out).hasSameBinaryContentAs(EXAMPLE);

    Files.delete(out);
    int first = invoke(line, out).code();
    assertThat(first).isLessThan(2);
    assertThat(out).isNotEmptyFile();
    invoke(line, out).exits(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run --trace OUT FILE | a.itf.json | {\"vars\":[\"x\"],\"states\":[{\"x\":1}]}",
        "topology --out OUT FILE | a.hop | network { X -- Y -- Z }"
      })
  void aFileInTheSameFormatIsNoEarlierOutput(String line, String name, String text)
      throws IOException {
    Path out = Files.writeString(folder.resolve(name), text);
    invoke(line, out).exits(2);
    assertThat(out).hasContent(text);
  }

  @Test
  void anAttackOfTheFirstReleaseIsReplacedUnlessItWasEdited() throws IOException {
    String stored = Files.readString(Path.of("src/test/resources/attack.v1.hop"));
    Path out = Files.writeString(folder.resolve("a.hop"), "# Mine.\n" + stored);
    assertThat(invoke("check --attack OUT FILE", out).exits(2).err()).contains("would replace");
    Files.writeString(out, stored);
    invoke("check --attack OUT FILE", out).exits(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--attack", "--trace", "--junit", "--report", "--keep"})
  void anUnwritablePathFailsBeforeTheSearch(String option) {
    Invocation check =
        invoke(
            "check FILE " + option + " OUT",
            Path.of("pom.xml", option.equals("--junit") ? "a.xml" : "a.html"));
    assertThat(check.exits(2).err()).contains("cannot write", "where a folder is needed");
    assertThat(check.out()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"GivenProtocol.tla", "MCCaseList.tla", "MC.cfg"})
  void keepReplacesAnEarlierModelButNoEditedFile(String name) throws IOException {
    keep("published");
    keep("hardened");
    Path file = folder.resolve(name);
    String edited = Files.readString(file) + "\\* Mine.\n";
    Files.writeString(file, edited);
    assertThatThrownBy(() -> keep("published")).hasMessageContaining("would replace " + file);
    assertThat(file).hasContent(edited);
  }

  private void keep(String variant) {
    Scenario scenario = Fixtures.srpQos("S -- T", "variant " + variant, "");
    new Checker(scenario, scenario.properties(), true).keep(folder, TlcOptions.DEFAULT);
  }
}
