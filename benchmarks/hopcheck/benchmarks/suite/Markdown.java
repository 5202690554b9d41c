package hopcheck.benchmarks.suite;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A plan's figures as the tables of docs/performance.md. */
record Markdown(Plan plan, Stopwatch stopwatch, Predicate<Trial.Figure> wanted) {
  String tables() {
    return plan.tables().stream()
        .filter(table -> table.figures().stream().anyMatch(wanted))
        .map(this::table)
        .collect(Collectors.joining());
  }

  /** A network file goes by its name alone. */
  static String shown(String text) {
    return Path.of(text).getFileName().toString().replaceAll("[|`<\\[\\n]", "_");
  }

  private String table(Plan.Table table) {
    StringBuilder text = new StringBuilder("\n### " + table.title() + "\n\n");
    text.append(
        heading(
            Stream.concat(Stream.of(""), table.columns().stream().map(Markdown::shown)).toList()));
    table
        .rows()
        .forEach(
            (name, cells) ->
                text.append(
                    line(
                        Stream.concat(
                                Stream.of(name),
                                table.columns().stream()
                                    .map(
                                        column ->
                                            cells
                                                .apply(column)
                                                .filter(wanted)
                                                .map(stopwatch::measure)
                                                .map(Measurement::asText)
                                                .orElse("")))
                            .toList())));
    return text.toString();
  }

  static String heading(List<String> names) {
    return line(names) + "|---".repeat(names.size()) + "|\n";
  }

  static String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
