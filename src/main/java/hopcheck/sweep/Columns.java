package hopcheck.sweep;

import hopcheck.result.RunResult;
import hopcheck.scenario.Figure;
import hopcheck.text.Csv;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns of a sweep's CSV file, and how a run's result fills them. */
final class Columns {
  static final String SEED = "seed";
  static final String OK = "ok";
  static final String WHY = "why";
  static final String FORMAT = "format";
  static final String SCENARIO = "scenario";

  /** The separators in the column 'why': between faults, and between a fault and its details. */
  static final String NEXT_FAULT = " | ";

  static final String FOUND = ": ";
  static final String THIS_FORMAT = "3";
  static final List<String> LAST = List.of(WHY, FORMAT, SCENARIO);

  private final int axes;
  private final Set<Figure> figures;
  private final Set<String> properties;
  private final List<String> header = new ArrayList<>();

  Columns(Collection<String> varied, Set<Figure> figures, Set<String> properties) {
    this.axes = varied.size();
    this.figures = figures;
    this.properties = properties;
    List<String> results = new ArrayList<>(List.of(SEED, OK));
    figures.forEach(figure -> results.add(figure.name()));
    results.addAll(properties);
    results.addAll(LAST);
    varied.forEach(name -> header.add(results.contains(name) ? "$" + name : name));
    header.addAll(results);
  }

  List<String> header() {
    return header;
  }

  List<String> row(List<String> key, RunResult result, String fingerprint) {
    List<String> row = new ArrayList<>(key);
    row.add(Boolean.toString(result.ok()));
    for (Figure figure : figures) {
      BigDecimal value = result.figures().get(figure);
      row.add(value == null ? "" : Dimension.NUMBER.print(value));
    }
    for (String property : properties) {
      row.add(Optional.ofNullable(result.properties().get(property)).map(Words::of).orElse(""));
    }
    row.addAll(List.of(why(result), THIS_FORMAT, fingerprint));
    return row;
  }

  /** The cell 'why': the unmet expectations or, if the scenario has none, the violations. */
  private static String why(RunResult result) {
    Stream<String> faults =
        result.findings().isEmpty()
            ? new TreeMap<>(result.violations())
                .entrySet().stream().map(e -> e.getKey() + " is violated" + FOUND + e.getValue())
            : result.findings().stream()
                .flatMap(
                    f ->
                        f
                            .instead()
                            .map(found -> "expect " + f.expectation() + FOUND + found)
                            .stream());
    return Place.printable(faults.collect(Collectors.joining(NEXT_FAULT)));
  }

  /** Whether each figure of a row is a number or is left empty. */
  boolean hasOnlyNumbers(List<String> row) {
    return figures.stream()
        .allMatch(
            figure ->
                cell(row, figure.name()).matches("(-?[0-9]+(\\.[0-9]+)?([eE][-+]?[0-9]{1,2})?)?"));
  }

  /** The varied values and the seed. */
  List<String> key(List<String> row) {
    return row.subList(0, axes + 1);
  }

  /**
   * Returns a row's cell by column name. If a user's property has the name of a column in {@link
   * #LAST}, the name means that column.
   */
  String cell(List<String> row, String name) {
    return row.get(LAST.contains(name) ? header.lastIndexOf(name) : header.indexOf(name));
  }

  RowMigration migration() {
    return new RowMigration(header, axes);
  }

  /** Whether a line is exactly the current header, so that new rows can follow it. */
  boolean isCurrent(List<String> heading) {
    return heading.equals(header.stream().map(Csv::escapeFormula).toList());
  }
}
