package hopcheck.network.file;

import hopcheck.text.Sheet;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Decides whether a text is a table of links, and finds its separator and its header. */
final class LinkLists {
  private static final int MOST_TITLE_ROWS = 100;
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]*\\d(?:[eE][-+]?\\d+)?");

  private LinkLists() {}

  /** Finds a header row that names the two ends of a link, trying each separator. */
  static Optional<LinkList> withHeader(Source source) {
    for (Sheet sheet : Sheet.candidates(source).toList()) {
      List<Sheet.Row> rows = sheet.firstRows(MOST_TITLE_ROWS);
      for (int i = 0; i < rows.size(); i++) {
        List<String> cells = rows.get(i).cells();
        // Between spaces, the words "from" and "to" further on are more likely a sentence.
        List<String> headings = sheet.separator() == ' ' ? cells.stream().limit(2).toList() : cells;
        boolean splitsTheRest =
            rows.stream()
                .skip(i + 1L)
                .filter(row -> !row.isComment())
                .limit(1)
                .allMatch(row -> row.cells().size() > 1);
        if (LinkList.ends(headings).isPresent() && splitsTheRest && !namesNodes(rows, i)) {
          return Optional.of(new LinkList(sheet, Optional.of(rows.get(i))));
        }
      }
    }
    return Optional.empty();
  }

  /** "Node 1,Node 2" reads like a header, but is a link if other links have those ends. */
  private static boolean namesNodes(List<Sheet.Row> rows, int header) {
    List<String> names = ends(rows.get(header)).toList();
    return names.stream().allMatch(name -> Words.lower(name).matches("node\\W*\\w"))
        && rows.stream()
            .map(row -> ends(row).toList())
            .anyMatch(ends -> !ends.equals(names) && ends.stream().anyMatch(names::contains));
  }

  /** Takes a table whose header is missing or in unknown words, if its rows look like links. */
  static Optional<LinkList> withoutHeader(Source source) {
    List<Sheet> split =
        Sheet.candidates(source)
            .filter(
                sheet -> sample(sheet).stream().limit(1).anyMatch(row -> row.cells().size() > 1))
            .toList();
    if (split.stream().anyMatch(sheet -> isMatrix(sample(sheet)))) {
      throw Formats.refusal(
          source,
          "an adjacency matrix",
          "write one link in each row, as networkx does with write_edgelist(from_numpy_array(MATRIX), FILE)");
    }
    List<Sheet> fitting = split.stream().filter(LinkLists::fits).toList();
    // In "a b 1,5" the comma is a decimal mark.
    Optional<Sheet> spaced =
        fitting.stream()
            .filter(
                sheet ->
                    sheet.separator() == ' '
                        && sample(sheet).stream()
                            .noneMatch(row -> ends(row).anyMatch(end -> end.contains(","))))
            .findFirst();
    return spaced
        .filter(sheet -> fitting.get(0).separator() == ',')
        .or(() -> fitting.stream().findFirst())
        // A table with a plain separator that does not fit is refused at its first bad row.
        .or(
            () ->
                split.stream()
                    .filter(sheet -> sheet.separator() != ' ' || isWide(sample(sheet)))
                    .findFirst())
        .map(sheet -> new LinkList(sheet, unknownHeader(sample(sheet))));
  }

  private static List<Sheet.Row> sample(Sheet sheet) {
    return sheet.firstRows(MOST_TITLE_ROWS).stream().filter(row -> !row.isComment()).toList();
  }

  /**
   * Each row has two ends and perhaps a number. Between spaces all have as many, unlike the rows of
   * an adjacency list.
   */
  private static boolean fits(Sheet sheet) {
    List<Sheet.Row> rows = sample(sheet);
    int width = rows.get(0).cells().size();
    boolean headed = unknownHeader(rows).isPresent();
    return rows.stream()
        .map(Sheet.Row::cells)
        .allMatch(
            cells ->
                (sheet.separator() != ' ' || cells.size() == width)
                    && (cells.size() == 2
                        || (cells.size() > 2 && headed)
                        || (cells.size() == 3 && isNumber(cells.get(2)))));
  }

  /** Whether the rows have two ends and several numbers, which only a header could explain. */
  private static boolean isWide(List<Sheet.Row> rows) {
    int width = rows.get(0).cells().size();
    return width > 3
        && rows.stream()
            .allMatch(
                row ->
                    row.cells().size() == width
                        && row.cells().stream().skip(2).allMatch(LinkLists::isNumber));
  }

  /** A square of numbers, with or without names along its top and side. */
  private static boolean isMatrix(List<Sheet.Row> rows) {
    List<List<String>> body = rows.stream().skip(1).map(Sheet.Row::cells).toList();
    int width = body.isEmpty() ? 0 : body.get(0).size();
    List<String> top = rows.get(0).cells();
    if (width < 3
        || !body.stream()
            .allMatch(
                cells ->
                    cells.size() == width
                        && cells.stream().skip(1).allMatch(LinkLists::isNumber))) {
      return false;
    } else if (width > 3) {
      return Math.abs(rows.size() - width) <= 1 || width > MOST_TITLE_ROWS;
    }
    // Three links with metrics are a square too, so a matrix must show its empty corner or its
    // diagonal.
    return rows.size() == 3
        && top.size() == 3
        && (top.get(0).isEmpty()
            || IntStream.range(0, 3)
                .allMatch(i -> rows.get(i).cells().get(i).matches("0([.,]0*)?([eE].*)?")));
  }

  /**
   * The first row is a header if its first two cells never come up as nodes, and something else
   * sets it apart: it names an attribute, it is "u, v" or "i, j", or it has words where all other
   * rows have numbers.
   */
  private static Optional<Sheet.Row> unknownHeader(List<Sheet.Row> rows) {
    Sheet.Row first = rows.get(0);
    List<String> names = ends(first).toList();
    Set<String> nodes = rows.stream().skip(1).flatMap(LinkLists::ends).collect(Collectors.toSet());
    boolean apart =
        first.cells().stream().skip(2).anyMatch(LinkList::namesAttribute)
            || Words.lower(String.join(" ", names)).matches("u v|i j")
            || (first.cells().stream().noneMatch(LinkLists::isNumber)
                && nodes.stream().allMatch(LinkLists::isNumber));
    return Optional.of(first)
        .filter(row -> apart && !nodes.isEmpty() && names.stream().noneMatch(nodes::contains));
  }

  private static Stream<String> ends(Sheet.Row row) {
    return row.cells().stream().limit(2);
  }

  private static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}
