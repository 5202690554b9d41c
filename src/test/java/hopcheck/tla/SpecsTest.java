package hopcheck.tla;

import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The bundled TLC gets two constructs wrong, tlaplus/tlaplus#1145 and #1302, and says nothing. Both
 * need an EXCEPT, so each EXCEPT in spec/ is held to the forms that are known to be safe.
 */
class SpecsTest {
  private static final Pattern INDEX = Pattern.compile("!((?:\\[[^]]*]|\\.\\w+)+) =");

  /** Names that the specs bind to nodes, limits or positions, and never to a function. */
  private static final Set<String> SCALARS =
      Set.of(
          "v", "u", "m", "s", "t", "i", "n", "1", "kind", "case", "s.node", "s.from", "field.name");

  /** What is cut with SubSeq, or with Take, Front or Tail: lists in packets, paths and queues. */
  private static final Pattern LISTS = Pattern.compile("(?:SubSeq|Take|Front|Tail)\\(\\[");

  static List<Path> modules() throws IOException {
    return Fixtures.files("spec", ".tla");
  }

  private static List<String> faults(String module) {
    Stream<String> functionsAsIndices =
        INDEX
            .matcher(module)
            .results()
            .flatMap(path -> Pattern.compile("\\[([^]]*)]").matcher(path.group(1)).results())
            .map(index -> index.group(1))
            .filter(index -> !SCALARS.contains(index));
    return Stream.concat(
            functionsAsIndices, LISTS.matcher(module).results().map(MatchResult::group))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("modules")
  void noModuleCutsAConstructedFunctionOrIndexesByOne(Path module) throws IOException {
    assertThat(faults(Files.readString(module))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SubSeq([[i \\in 1..3 |-> 0] EXCEPT ![1] = 1], 1, 2)",
        "[f EXCEPT ![<<u, v>>] = 1]"
      })
  void bothConstructsWouldBeNoticed(String expression) {
    assertThat(faults(expression)).isNotEmpty();
  }
}
