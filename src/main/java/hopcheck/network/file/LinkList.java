package hopcheck.network.file;

import hopcheck.text.Numerals;
import hopcheck.text.Sheet;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table with one link in each row, as spreadsheets and scripts save it. */
final class LinkList implements GraphReader {
  /** The pairs of column headings that can name a link's two ends. */
  private static final List<List<String>> ENDS =
      Stream.of(
              "source target",
              "source destination",
              "source dest",
              "from to",
              "src dst",
              "src dest",
              "origin destination",
              "start end",
              "node1 node2",
              "tail head",
              "id1 id2",
              "nodea nodeb",
              "sourceid targetid",
              "sourcenode targetnode",
              "fromnode tonode",
              "fromnodeid tonodeid")
          .map(pair -> List.of(pair.split(" ", -1)))
          .toList();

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
  private final List<Column> columns;

  /** If the header does not name a link's ends in known words, they are its first two columns. */
  LinkList(Sheet sheet, Optional<Sheet.Row> header) {
    this.sheet = sheet;
    this.header = header;
    List<String> headings =
        header.map(Sheet.Row::cells).orElse(List.of("source", "target", "metric"));
    List<String> ends =
        ends(headings).orElseGet(() -> headings.stream().limit(2).map(LinkList::key).toList());
    columns = headings.stream().map(heading -> column(heading, ends)).toList();
  }

  boolean hasHeaderInComment() {
    return header.filter(row -> row.cells().get(0).startsWith("#")).isPresent();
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
    if (ends(row.cells()).isEmpty()) {
      graph.note(
          "took the first row for a header, with a link's ends under '%s' and '%s'"
              .formatted(row.cells().get(0), row.cells().get(1)));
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
        if (!cell.isEmpty()) {
          graph.note("did not read the values in column " + (i + 1) + ", whose heading is empty");
        }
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
    if (ends.contains(key(heading))) {
      return new Column(ends.indexOf(key(heading)) == 0 ? "source" : "target", "");
    } else if (List.of("directed", "type").contains(key(heading))) {
      // Gephi says Directed or Undirected under Type.
      return new Column("directed", "");
    }
    Matcher parts = WITH_UNIT.matcher(heading);
    String name = key(parts.matches() ? parts.group(1) : heading);
    String unit = parts.matches() ? Objects.requireNonNullElse(parts.group(2), parts.group(3)) : "";
    boolean hasNoUnit = List.of("metric", "cost", "weight", "queue", "penalty").contains(name);
    return LinkFields.NUMERIC.stream()
        .filter(known -> key(known).equals(name))
        .findFirst()
        .map(field -> new Column(field, hasNoUnit ? "" : unit))
        // Beside From and To, a column called Source is no end of a link.
        .orElse(new Column(name.matches("source|target") ? heading + " column" : heading, ""));
  }

  static Optional<List<String>> ends(List<String> headings) {
    List<String> keys = headings.stream().map(LinkList::key).toList();
    return ENDS.stream().filter(keys::containsAll).findFirst();
  }

  private static String key(String heading) {
    return Words.lower(heading).replaceAll("[\\h_#-]", "");
  }
}
