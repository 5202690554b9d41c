package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.Thorough;
import hopcheck.result.Finding;
import hopcheck.sim.Run;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the README and the docs show must be what hopcheck does. */
@Execution(ExecutionMode.CONCURRENT)
class ManualTest {
  private static final Path README = Path.of("README.md");
  private static final Pattern COMMANDS = Pattern.compile("(?s)```(console|sh)\n(.*?)```");
  private static final Pattern SCENARIO = Pattern.compile("(?s)```hop\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  /**
   * These need a second machine or a shell. LongSearchTest and SweepTest do the same on this one.
   */
  private static final Pattern ELSEWHERE = Pattern.compile("--serve|hopcheck worker|\\$grid");

  static List<Path> pages() throws IOException {
    return Stream.concat(
            Stream.of(
                    "README.md",
                    "CHANGELOG.md",
                    "model-checking/README.md",
                    "examples/gtsr-figures/README.md")
                .map(Path::of),
            Fixtures.files("docs", ".md").stream())
        .toList();
  }

  static Stream<Path> pagesWithCommands() throws IOException {
    return pages().stream()
        .filter(page -> !page.equals(README))
        .filter(
            page ->
                find(COMMANDS, page).stream()
                    .anyMatch(block -> block.group().contains("./hopcheck")));
  }

  private static List<MatchResult> find(Pattern pattern, Path page) {
    return pattern.matcher(Source.read(page).text()).results().toList();
  }

  @Test
  void theReadmesCommandsWork(@TempDir Path folder) {
    everyCommandWorksAndEveryTranscriptIsReal(README, folder);
  }

  /** A page's commands run in its order, and the files that they make go to one folder. */
  @Thorough
  @ParameterizedTest
  @MethodSource("pagesWithCommands")
  void everyCommandWorksAndEveryTranscriptIsReal(Path page, @TempDir Path folder) {
    for (MatchResult block : find(COMMANDS, page)) {
      if (block.group(1).equals("console")) {
        String[] parts = block.group(2).split("\n", 2);
        Invocation real = invoke(parts[0].substring("$ ".length()), folder);
        assertThat(
                (real.err().replaceAll("(?m)^(sweep: \\d|TLC: \\d|Z3: ).*\n", "") + real.out())
                    .replace(folder + "/", ""))
            .isEqualTo(parts[1]);
      } else {
        block
            .group(2)
            .lines()
            .filter(line -> line.startsWith("./hopcheck") && !ELSEWHERE.matcher(line).find())
            .forEach(line -> invoke(line, folder).exits(line.contains("exits 1") ? 1 : 0));
      }
    }
  }

  private static Invocation invoke(String line, Path folder) {
    return Invocation.of(
        Stream.of(line.replaceFirst(" *#.*", "").split(" +", -1))
            .skip(1)
            .map(word -> word.matches("[\\w-]+(/|(\\.[a-z]+)+)") ? folder.resolve(word) : word)
            .toArray());
  }

  @Test
  void everyScenarioMeetsItsExpectationsAndIsTheFileThatItNames() throws IOException {
    assertThat(
            pages().stream()
                .flatMap(page -> find(SCENARIO, page).stream())
                .map(block -> block.group(1)))
        .isNotEmpty()
        .allSatisfy(
            text -> {
              assertThat(Run.play(Fixtures.scenario(text)).findings())
                  .isNotEmpty()
                  .allMatch(Finding::met);
              if (text.startsWith("# examples/")) {
                assertThat(Path.of(text.substring(2, text.indexOf('\n')))).hasContent(text);
              }
            });
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
    for (MatchResult link : find(LINK, page)) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(
                        line ->
                            Words.lower(line).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-')))
            .contains(link.group(2));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"srp-qos", "dv-srp", "delay-ordered", "gtsr", "flow-conservation"})
  void theTableForReadingTheCodeNamesWhatExists(String protocol) throws IOException {
    String page = Files.readString(Path.of("docs", protocol + ".md"));
    String specs =
        Stream.concat(
                Fixtures.files("spec", ".tla").stream(),
                Fixtures.files("spec/protocols", ".tla").stream())
            .map(file -> Source.read(file).text())
            .collect(Collectors.joining());
    List<Path> classes = Fixtures.files("src/main/java", ".java");
    List<String> rows =
        page.substring(page.indexOf("## Reading the code"))
            .lines()
            .filter(line -> line.startsWith("| "))
            .skip(1)
            .toList();
    assertThat(rows).hasSizeGreaterThan(3);
    for (String row : rows) {
      String[] cells = row.split("\\|", -1);
      CODE.matcher(cells[2])
          .results()
          .forEach(
              name ->
                  assertThat(Pattern.compile("\\b" + name.group(1) + "\\b").matcher(specs).find())
                      .as(name.group())
                      .isTrue());
      List<Path> owners = List.of();
      for (MatchResult name : CODE.matcher(cells[3]).results().toList()) {
        for (String part : name.group(1).split("\\.", -1)) {
          if (Character.isUpperCase(part.charAt(0))) {
            owners = classes.stream().filter(file -> file.endsWith(part + ".java")).toList();
            assertThat(owners).as(name.group()).isNotEmpty();
          } else {
            assertThat(owners)
                .as(name.group())
                .anyMatch(file -> Source.read(file).text().contains(" " + part + "("));
          }
        }
      }
    }
  }
}
