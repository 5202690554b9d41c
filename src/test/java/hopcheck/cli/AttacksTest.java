package hopcheck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds docs/attacks.md to what the scripts in examples/attacks do. */
class AttacksTest {
  private static final Path PAGE = Path.of("docs/attacks.md");
  private static final String WORKS = "**works**";

  /**
   * One cell of the page's table.
   *
   * @param column a protocol's name, and after it a variant if the column has one
   */
  record Cell(Path script, String column, String text) {
    Invocation run(Path file, List<String> without) {
      String[] words = column.replace("`", "").split(" ", -1);
      List<Object> arguments = new ArrayList<>(List.of("run", file, "--json"));
      arguments.addAll(List.of("--set", "under=" + words[0]));
      if (words.length > 1) {
        arguments.addAll(List.of("--set", "variant=" + words[1]));
      }
      without.forEach(check -> arguments.addAll(List.of("--without", check)));
      return Invocation.of(arguments.toArray());
    }

    Invocation run() {
      return run(script, List.of());
    }
  }

  static List<Path> scripts() throws IOException {
    return Fixtures.files("examples/attacks", ".hop");
  }

  static List<Cell> cells() throws IOException {
    List<String[]> rows =
        Files.readAllLines(PAGE).stream()
            .filter(line -> line.startsWith("| "))
            .map(line -> line.substring(2, line.length() - 2).split(" \\| ", -1))
            .toList();
    String[] columns = rows.get(0);
    List<Cell> cells = new ArrayList<>();
    for (String[] row : rows.subList(1, rows.size())) {
      assertThat(row).hasSameSizeAs(columns);
      Path script = Path.of(row[0].replaceAll(".*\\(\\.\\./|\\)$", ""));
      for (int i = 1; i < row.length; i++) {
        cells.add(new Cell(script, columns[i], row[i]));
      }
    }
    return cells;
  }

  static Stream<Cell> workingCells() throws IOException {
    return cells().stream().filter(cell -> cell.text().equals(WORKS));
  }

  @ParameterizedTest
  @MethodSource("cells")
  void aCellSaysWhatHappensInTheRun(Cell cell) {
    switch (cell.text()) {
      case WORKS -> cell.run().exits(0);
      case "n/a" -> assertThat(cell.run().exits(2).err()).contains("unknown field");
      case "one route" -> {
        JsonNode run = cell.run().exits(1).json();
        assertThat(run.get("routes")).hasSize(1);
        assertThat(run.get("rejections")).isEmpty();
      }
      default -> assertStoppedBy(cell, List.of(cell.text().replace("`", "").split(", ", -1)));
    }
  }

  /**
   * Each of the checks must stop the attack with the others off. With all of them off the attack
   * must work, or else the script might fail for a reason of its own.
   */
  private static void assertStoppedBy(Cell cell, List<String> checks) {
    assertThat(rejectingChecks(cell.run())).contains(checks.get(0));
    for (String check : checks) {
      List<String> others = checks.stream().filter(other -> !other.equals(check)).toList();
      assertThat(rejectingChecks(cell.run(cell.script(), others))).contains(check);
    }
    cell.run(cell.script(), checks).exits(0);
  }

  private static List<String> rejectingChecks(Invocation failedAttack) {
    return failedAttack.exits(1).json().get("rejections").findValuesAsText("check");
  }

  @ParameterizedTest
  @MethodSource("workingCells")
  void theHarmDoesNotHappenWithoutTheAdversary(Cell cell, @TempDir Path folder) throws IOException {
    String honest =
        Files.readString(cell.script()).replaceAll("(?m)^adversary.*\n(  .*\n)*(}\n)?", "");

    JsonNode run =
        cell.run(Files.writeString(folder.resolve("honest.hop"), honest), List.of())
            .exits(1)
            .json();
    // The protocol works, and so it is the expectation of harm that fails.
    assertThat(run.get("routes")).isNotEmpty();
    assertThat(run.get("properties"))
        .isNotEmpty()
        .allMatch(verdict -> verdict.asText().equals("holds"));
    assertThat(run.get("expectations").findValuesAsText("status"))
        .contains("not-met")
        .isSubsetOf("met", "not-met");
  }

  @Test
  void everyScriptWorksAgainstSomeProtocol() throws IOException {
    assertThat(workingCells().map(Cell::script)).hasSameElementsAs(scripts());
  }
}
