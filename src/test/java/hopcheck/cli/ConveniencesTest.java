package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import hopcheck.Child;
import hopcheck.harness.Protocol;
import hopcheck.harness.Setting;
import hopcheck.harness.Vocabulary;
import hopcheck.scenario.grammar.HopLexer;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;

class ConveniencesTest {
  private static final String EXAMPLE = "examples/two-faced-relay.hop";
  @TempDir Path folder;

  @Test
  void junitHasACaseForEachExpectationAndAnErrorForABadFile() throws Exception {
    Path xml = folder.resolve("results.xml");
    Path bad = Files.writeString(folder.resolve("bad.hop"), "]]> <&\1");
    Invocation.of("run", EXAMPLE, bad, "--set", "variant=hardened", "--junit", xml).exits(2);
    assertThat(
            XPathFactory.newInstance()
                .newXPath()
                .evaluate(
                    "concat(/*/@errors, ' ', count(//failure) = /*/@failures, ' ', //testcase[failure]/@name, ', ', //testcase[not(*)]/@name)",
                    new InputSource(xml.toUri().toString())))
        .isEqualTo("1 true expect accuracy violated, expect freshness holds");
  }

  @Test
  void colourChangesNothingElse() {
    StringWriter out = new StringWriter();
    Main.execute(
        new PrintWriter(out, true), new PrintWriter(new StringWriter()), true, "run", EXAMPLE);
    assertThat(out.toString()).contains("\033[1;31mVIOLATED");
    assertThat(out.toString().replaceAll("\033\\[[\\d;]+m", ""))
        .isEqualTo(Invocation.of("run", EXAMPLE).out());
  }

  @Test
  void everyCommandsHelpHasExamplesThatParse() {
    List<String> commands =
        Main.COMMANDS.stream()
            .map(type -> type.getAnnotation(picocli.CommandLine.Command.class).name())
            .toList();
    assertThat(commands).contains("check");
    for (String command : commands) {
      String help = Invocation.of(command, "--help").exits(0).out();
      String examples = help.substring(help.indexOf("Examples:"));
      assertThat(examples).contains("hopcheck " + command);
      Pattern.compile("--[a-z-]+")
          .matcher(examples)
          .results()
          .forEach(option -> assertThat(help.replace(examples, "")).contains(option.group()));
    }
    assertThat(Invocation.of("--version").exits(0).out()).matches("hopcheck \\d+\\.\\d+\\.\\d+\\R");
  }

  @Test
  void bashCompletesAnOption() throws Exception {
    Path script =
        Files.writeString(folder.resolve("completion"), Invocation.of("completion").exits(0).out());
    String typing =
        "source \"$0\"; COMP_LINE='hopcheck check --unr'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2; _complete_hopcheck; echo ${COMPREPLY[@]}";
    try (Child bash =
        new Child(folder, List.of(Child.program("bash"), "-c", typing, script.toString()))) {
      assertThat(bash.exits(0).out()).isEqualTo("--unreduced\n");
    }
  }

  @Test
  void theCatalogueHasEveryProtocolsWords() {
    for (Protocol protocol : Protocol.registered()) {
      Vocabulary words = protocol.vocabulary();
      assertThat(Invocation.of("protocols", words.name()).exits(0).out())
          .contains(
              Stream.of(
                      words.checks(),
                      words.properties(),
                      words.settings().stream().map(Setting::name).toList())
                  .flatMap(List::stream)
                  .toList())
          .contains("Figures:");
    }
    assertThat(Invocation.of("protocols", "srp-qso").exits(2).err())
        .contains("did you mean 'srp-qos'");
  }

  @Test
  void theEditorGrammarKnowsEveryKeywordAndCutsWordsAsTheLexerDoes() throws IOException {
    List<JsonNode> rules =
        new ObjectMapper()
            .readTree(new File("editors/hop.tmLanguage.json"))
            .get("patterns")
            .valueStream()
            .toList();
    Pattern any =
        Pattern.compile(
            rules.stream()
                .map(rule -> "(" + rule.get("match").asText() + ")")
                .collect(Collectors.joining("|")));
    Function<String, List<String>> scopes =
        line ->
            any.matcher(line)
                .results()
                .map(
                    found ->
                        IntStream.range(0, rules.size())
                            .filter(i -> found.group(i + 1) != null)
                            .mapToObj(i -> rules.get(i).get("name").asText().split("\\.", -1)[0])
                            .findFirst()
                            .orElseThrow())
                .toList();
    assertThat(scopes.apply("Expect drop-rate<1% $a \"#\" # to"))
        .containsExactly("keyword", "meta", "keyword", "constant", "variable", "string", "comment");
    assertThat(
            IntStream.rangeClosed(1, HopLexer.VOCABULARY.getMaxTokenType())
                .mapToObj(HopLexer.VOCABULARY::getLiteralName)
                .filter(word -> word != null && word.matches("'\\w+'")))
        .hasSizeGreaterThan(40)
        .allSatisfy(word -> assertThat(scopes.apply(word)).containsExactly("keyword"));
  }
}
