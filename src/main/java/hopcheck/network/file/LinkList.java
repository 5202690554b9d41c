package hopcheck.network.file;

import hopcheck.text.Numerals;
import hopcheck.text.Sheet;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a table with one link in each row, as spreadsheets and scripts save it. */
final class LinkList implements GraphReader {
  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(.*?)(?: ?[(\\[] ?([^\\s)\\]]+) ?[)\\]]|[ _](?:in )?(m?s|us|k?m|(?i:[kmgt]?(?:bps|bits?|bit/s|b/s))|%))");

  /** How the comments of SNAP's and KONECT's files give the direction. */
  private static final Pattern DIRECTION =
      Pattern.compile(
          "(?im)^(?:# ?(un)?directed (?:\\w+ )?(?:graph|network)|% ?(?:asym|(sym|bip))\\b)");

  /** A column's field, named as in node-link JSON, and its unit. */
  private record Column(String name, String unit) {}

  private final Sheet sheet;
  private final Optional<Sheet.Row> header;
  private final List<Column> columns = new ArrayList<>();

  /** With no header, the columns are the two ends and a metric. */
  LinkList(Sheet sheet) {
    this.sheet = sheet;
    header = Optional.empty();
    List.of("source", "target", "metric").forEach(name -> columns.add(new Column(name, "")));
  }

  LinkList(HeaderRow found) {
    sheet = found.sheet();
    header = Optional.of(found.row());
    if (found.aboveRowNames()) {
      columns.add(new Column("", ""));
    }
    found.row().cells().forEach(heading -> columns.add(column(heading, found.ends())));
  }

  @Override
  public void read(Source source, GraphSink graph) {
    List<String> names = columns.stream().map(Column::name).toList();
    header.ifPresentOrElse(
        row -> inspect(row, names, graph),
        () -> graph.note("found no header, and took the columns for source, target and metric"));
    Matcher direction = DIRECTION.matcher(Lines.start(source));
    if (direction.find()) {
      graph.directed(direction.group(1) == null && direction.group(2) == null);
    }
    Numerals numerals = new Numerals(sheet.separator() == ';');
    forEachLink(
        row ->
            IntStream.range(0, row.cells().size())
                .filter(i -> isNumeric(names.get(i)))
                .forEach(i -> numerals.learn(row.cells().get(i))));
    graph.implicitNodes();
    forEachLink(row -> graph.link(element(row, numerals, graph)));
  }

  private void inspect(Sheet.Row row, List<String> names, GraphSink graph) {
    for (int i = 0; i < names.size(); i++) {
      boolean isRead = isNumeric(names.get(i)) || names.get(i).matches("source|target|directed");
      if (isRead && names.indexOf(names.get(i)) < i) {
        throw row.place().error("two columns give the " + names.get(i), "keep one");
      }
    }
    if (names.size() == 2
        && Headings.usualEnds(row.cells()).filter(ends -> !Headings.areCertain(ends)).isPresent()) {
      graph.note("took the first row for a header, and not for a link");
    }
  }

  private void forEachLink(Consumer<Sheet.Row> action) {
    int headerLine = header.map(row -> row.place().line()).orElse(0);
    sheet.forEach(
        row -> {
          if (row.place().line() <= headerLine
              || row.isComment()
              || header.filter(first -> first.cells().equals(row.cells())).isPresent()) {
            return;
          } else if (row.cells().size() > columns.size()) {
            String cells = Words.count(row.cells().size(), "cell");
            String message =
                "this row has " + cells + " for " + Words.count(columns.size(), "column");
            throw row.place()
                .error(message, advice("put quotes around a cell that holds the separator"));
          }
          action.accept(row);
        });
  }

  private Element element(Sheet.Row row, Numerals numerals, GraphSink graph) {
    Element link = new Element(row.place());
    for (int i = 0; i < row.cells().size(); i++) {
      Column column = columns.get(i);
      String cell = row.cells().get(i);
      if (column.name().isEmpty()) {
        // R and pandas write the rows' names in the first column, under no heading.
        if (i > 0 && !cell.isEmpty()) {
          graph.note("did not read the values in column " + (i + 1) + ", whose heading is empty");
        }
      } else if (cell.contains("\n")
          && cell.indexOf(sheet.separator()) >= 0
          && column.name().matches("source|target")) {
        throw row.place().error("a quote in this row is not closed until a later row", "");
      } else if (!isNumeric(column.name())) {
        link.put(column.name(), cell);
      } else if (header.isEmpty() && !cell.matches(".*\\d.*")) {
        throw row.place().error("expected a metric, found '" + cell + "'", advice(""));
      } else {
        String number = numerals.plain(cell, row.place());
        link.put(column.name(), number.matches(".*\\d") ? number + column.unit() : number);
      }
    }
    return link;
  }

  private String advice(String withHeader) {
    return header.isPresent()
        ? withHeader
        : "name the columns in a header, such as: source,target,metric,delay";
  }

  static boolean namesAttribute(String heading) {
    return isNumeric(column(heading, List.of()).name());
  }

  private static boolean isNumeric(String name) {
    return LinkFields.NUMERIC.contains(name);
  }

  private static Column column(String heading, List<String> ends) {
    if (ends.contains(Headings.key(heading))) {
      return new Column(ends.indexOf(Headings.key(heading)) == 0 ? "source" : "target", "");
    } else if (List.of("directed", "type").contains(Headings.key(heading))) {
      // Gephi says Directed or Undirected under Type.
      return new Column("directed", "");
    }
    Matcher parts = WITH_UNIT.matcher(heading);
    String name = Headings.key(parts.matches() ? parts.group(1) : heading);
    String unit = parts.matches() ? Objects.requireNonNullElse(parts.group(2), parts.group(3)) : "";
    boolean hasNoUnit = List.of("metric", "cost", "weight", "queue", "penalty").contains(name);
    return LinkFields.NUMERIC.stream()
        .filter(known -> Headings.key(known).equals(name))
        .findFirst()
        .map(field -> new Column(field, hasNoUnit ? "" : unit))
        // If other columns hold the ends, rename one called Source or Target so it is not read as
        // one.
        .orElse(new Column(name.matches("source|target") ? heading + " column" : heading, ""));
  }
}
