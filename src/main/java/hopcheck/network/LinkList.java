package hopcheck.network;

import hopcheck.text.Numerals;
import hopcheck.text.Place;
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
import java.util.stream.Stream;

/** Reads a table with one link in each row, as spreadsheets and scripts save it. */
final class LinkList {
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
              "nodea nodeb",
              "sourceid targetid",
              "sourcenode targetnode",
              "fromnode tonode",
              "fromnodeid tonodeid")
          .map(pair -> List.of(pair.split(" ", -1)))
          .toList();

  private static final Pattern WITH_UNIT =
      Pattern.compile(
          "(.*?)(?: ?[(\\[] ?([^\\s)\\]]+) ?[)\\]]|[ _](?:in )?(m?s|us|k?m|[kKmMgG]?bps|%))");
  private static final int MOST_TITLE_ROWS = 100;

  /** A column's field, named as in node-link JSON, and its unit. An unread column has no name. */
  private record Column(String name, String unit) {}

  private final Sheet sheet;
  private final Optional<Sheet.Row> header;
  private final List<Column> columns;

  private LinkList(Sheet sheet, Optional<Sheet.Row> header) {
    this.sheet = sheet;
    this.header = header;
    this.columns =
        columns(header.map(Sheet.Row::cells).orElse(List.of("source", "target", "metric")));
  }

  /** Finds a header row that names the two ends of a link, trying each separator. */
  static Optional<LinkList> withHeader(Source source) {
    return Sheet.candidates(source)
        .flatMap(
            sheet ->
                sheet.firstRows(MOST_TITLE_ROWS).stream()
                    .filter(row -> ends(row.cells()).isPresent())
                    .map(row -> new LinkList(sheet, Optional.of(row))))
        .findFirst();
  }

  static Optional<LinkList> withoutHeader(Source source) {
    return Sheet.candidates(source)
        .filter(
            sheet ->
                sheet.firstRows(MOST_TITLE_ROWS).stream()
                    .filter(row -> !row.isComment())
                    .limit(1)
                    .anyMatch(row -> row.cells().size() > 1))
        .findFirst()
        .map(sheet -> new LinkList(sheet, Optional.empty()));
  }

  boolean hasHeaderInComment() {
    return header.filter(row -> row.cells().get(0).startsWith("#")).isPresent();
  }

  void read(GraphSink graph) {
    List<String> names = columns.stream().map(Column::name).toList();
    header.ifPresentOrElse(
        row -> inspect(row, names, graph),
        () -> graph.note("found no header, and took the columns for source, target and metric"));
    Numerals numerals = new Numerals(sheet.separator() == ';');
    forEachLink(
        row ->
            IntStream.range(0, row.cells().size())
                .filter(i -> isNumeric(names.get(i)))
                .forEach(i -> numerals.learn(row.cells().get(i))));
    graph.implicitNodes();
    forEachLink(row -> graph.link(element(row, numerals)));
  }

  private void inspect(Sheet.Row row, List<String> names, GraphSink graph) {
    List<String> unread = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty() && names.indexOf(names.get(i)) < i) {
        throw row.place().error("two columns give the " + names.get(i), "keep one");
      } else if (names.get(i).isEmpty() && !row.cells().get(i).isEmpty()) {
        unread.add("'" + row.cells().get(i) + "'");
      }
    }
    if (!unread.isEmpty()) {
      graph.note("did not read " + Place.printable(Words.list(unread, "and")));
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

  private Element element(Sheet.Row row, Numerals numerals) {
    Element link = new Element(row.place());
    for (int i = 0; i < row.cells().size(); i++) {
      Column column = columns.get(i);
      String cell = row.cells().get(i);
      if (!isNumeric(column.name())) {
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

  private static boolean isNumeric(String name) {
    return NetworkFile.NUMERIC_FIELDS.contains(name);
  }

  private static List<Column> columns(List<String> headings) {
    List<String> ends = ends(headings).orElseThrow();
    return headings.stream().map(heading -> column(heading, ends)).toList();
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
    String field =
        NetworkFile.NUMERIC_FIELDS.stream()
            .filter(known -> key(known).equals(name))
            .findFirst()
            .orElse("");
    return new Column(
        field,
        List.of("metric", "cost", "weight", "queue", "penalty").contains(field)
            ? ""
            : spelling(unit));
  }

  /** Spells a heading's unit as the scenario language does. */
  private static String spelling(String unit) {
    String lower = Words.lower(unit).replace("bit/s", "bps").replaceAll("[\u00B5\u03BC]", "u");
    return switch (lower) {
      case "mbps" -> "Mbps";
      case "gbps" -> "Gbps";
      default -> lower;
    };
  }

  private static Optional<List<String>> ends(List<String> headings) {
    List<String> keys = headings.stream().map(LinkList::key).toList();
    return ENDS.stream().filter(keys::containsAll).findFirst();
  }

  private static String key(String heading) {
    return Words.lower(heading).replaceAll("[\\h_#-]", "");
  }
}
