package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.text.Source;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Builds examples/plugin apart from hopcheck, and runs each command with it on the class path. */
class PluginTest {
  private static final Path EXAMPLE = Path.of("examples", "plugin");
  private static final Path DISGUISED = EXAMPLE.resolve("disguised-reply.hop");
  private static final Path OVERHEARD = EXAMPLE.resolve("overheard-reply.hop");

  @TempDir static Path built;

  @BeforeAll
  static void buildTheExample() throws IOException {
    build(built, UnaryOperator.identity());
  }

  /** Compiles the example into a folder, after a change to the text of each of its files. */
  private static void build(Path folder, UnaryOperator<String> change) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                folder.toString()));
    for (String part : List.of("java", "resources")) {
      Path root = EXAMPLE.resolve("src/main").resolve(part);
      for (Path file : Fixtures.files(root.toString(), "")) {
        if (Files.isRegularFile(file)) {
          Path copy = folder.resolve(root.relativize(file));
          Files.createDirectories(copy.getParent());
          Files.writeString(copy, change.apply(Files.readString(file)));
          if (part.equals("java")) {
            arguments.add(copy.toString());
          }
        }
      }
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
  }

  private static Invocation with(Path classes, Object... arguments) throws IOException {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, own)) {
      Thread.currentThread().setContextClassLoader(loader);
      return Invocation.of(arguments);
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }

  @Test
  void aRelayRejectsTheDisguisedReplyThatPlainSrpLetsThrough() throws IOException {
    assertThat(with(built, "run", DISGUISED).exits(0).out())
        .contains("A rejects rrep by reply-signature");
    assertThat(with(built, "run", DISGUISED, "--set", "under=srp").exits(1).out())
        .contains("there is no link M -- N");
    with(built, "run", DISGUISED, "--without", "reply-signature").exits(1);
  }

  @Test
  void anOverheardReplySkipsTheChecksUnlessTheAdversariesAreStrict() throws IOException {
    assertThat(
            with(built, "fuzz", OVERHEARD, "--json")
                .exits(0)
                .json()
                .at("/properties/freshness")
                .asText())
        .isEqualTo("violated");
    assertThat(
            with(built, "run", OVERHEARD, "--set", "independence=strict", "--json")
                .exits(1)
                .json()
                .at("/properties/freshness")
                .asText())
        .isEqualTo("holds");
  }

  @Test
  void tlcSearchesThePluginsOwnModule(@TempDir Path folder) throws IOException {
    Path forger =
        Files.writeString(
            folder.resolve("forger.hop"),
            "network { S -- A -- M -- T }; protocol signed-srp; discover S -> T; adversary M { requests 1; replies 1 }; expect freshness holds");
    assertThat(with(built, "check", forger, "--runs", "0").exits(0).out())
        .contains("holds within the bounds", "does not cover signed-srp");
    assertThat(
            with(built, "check", forger, "--runs", "0", "--without", "reply-signature")
                .exits(1)
                .out())
        .contains("found by TLC");
  }

  @Test
  void theJavaConformsToTheModuleAndAForgetfulNodeDoesNot(@TempDir Path folder) throws IOException {
    with(built, "conform", DISGUISED, "--runs", "10").exits(0);
    build(
        folder, text -> text.replace("() -> keys.verifies(", "() -> !atSource || keys.verifies("));
    assertThat(with(folder, "conform", DISGUISED, "--runs", "10").exits(3).out())
        .contains("reply-signature");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "signed-srp"       | "srp"          | two protocols are called srp
      "signed-srp"       | "Signed SRP"   | needs a name such as signed-srp
      return "SignedSrp" | return "Other" | has no module Other.tla
      """)
  void aPluginThatCannotWorkIsRefused(
      String right, String wrong, String message, @TempDir Path folder) throws IOException {
    build(folder, text -> text.replace(right, wrong));
    assertThat(with(folder, "conform", DISGUISED).exits(2).err()).contains(message);
  }

  @Test
  void aPluginThatIsNamedAndMissingIsRefused(@TempDir Path folder) throws IOException {
    build(folder, text -> text.equals("example.SignedSrp\n") ? "example.Missing\n" : text);
    assertThat(with(folder, "protocols").exits(2).err())
        .contains("cannot load a plug-in", "example.Missing");
  }

  /** The manual's table is the promise, so the example must get by with what that lists. */
  @Test
  void theExampleUsesOnlyPublishedTypes() throws IOException {
    String manual = Files.readString(Path.of("docs", "plugins.md"));
    assertThat(
            Fixtures.files(EXAMPLE.resolve("src").toString(), ".java").stream()
                .flatMap(
                    file ->
                        Pattern.compile("import hopcheck\\.([a-z.]+\\.\\w+)")
                            .matcher(Source.read(file).text())
                            .results())
                .map(found -> found.group(1)))
        .isNotEmpty()
        .allSatisfy(type -> assertThat(manual).contains("`" + type + "`"));
  }
}
