package hopcheck.network.file;

import hopcheck.text.BadInput;
import hopcheck.text.Sheet;
import hopcheck.text.Source;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the separator of a table in which no header names the ends of a link. */
final class LinkLists {
  /** How many rows are looked at to tell how a table is laid out. */
  static final int SAMPLE = 100;

  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]*\\d(?:[eE][-+]?\\d+)?");

  private LinkLists() {}

  /** Returns a reader for a table with no header. It fails if the first row looks like headings. */
  static Optional<LinkList> withoutHeader(Source source) {
    Optional<Sheet> plain = plain(source);
    plain
        .or(() -> titled(source))
        .filter(sheet -> HeaderRow.mayBeHeadings(sheet, table(sheet)))
        .ifPresent(
            sheet -> {
              throw HeaderRow.refusal(
                  table(sheet).get(0), "cannot tell which two columns are a link's ends");
            });
    return plain.map(LinkList::new);
  }

  /** Refuses a file in which no row has the two headings that the user has named. */
  static BadInput lacks(Source source, List<String> ends) {
    String reason = "no header has both '%s' and '%s'".formatted(ends.get(0), ends.get(1));
    return titled(source)
        .or(() -> plain(source))
        .map(sheet -> HeaderRow.refusal(table(sheet).get(0), reason))
        .orElseGet(() -> source.at(1, 1).error(reason, "only a table has columns to name"));
  }

  /** A table with a separator other than spaces, perhaps below some titles. */
  private static Optional<Sheet> titled(Source source) {
    return Sheet.candidates(source)
        .filter(sheet -> sheet.separator() != ' ' && table(sheet).size() > 1)
        .filter(sheet -> table(sheet).stream().allMatch(row -> row.cells().size() > 1))
        .findFirst();
  }

  /** A table that starts with its first row. */
  private static Optional<Sheet> plain(Source source) {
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
                            .noneMatch(
                                row ->
                                    ends(row)
                                        .anyMatch(
                                            end -> end.contains(",") && !end.startsWith("("))))
            .findFirst();
    return spaced
        .filter(sheet -> fitting.get(0).separator() == ',')
        .or(() -> fitting.stream().findFirst())
        // If nothing fits, take the likeliest separator, so that the error names the first bad row.
        .or(
            () ->
                split.stream()
                    .filter(sheet -> sheet.separator() != ' ' || isWide(sample(sheet)))
                    .findFirst());
  }

  /** The first rows, without the titles above them. */
  private static List<Sheet.Row> table(Sheet sheet) {
    return sample(sheet).stream().dropWhile(row -> row.cells().size() < 2).toList();
  }

  private static List<Sheet.Row> sample(Sheet sheet) {
    return sheet.firstRows(SAMPLE).stream().filter(row -> !row.isComment()).toList();
  }

  /**
   * Whether each row has two ends and perhaps a number, or more cells under a header. With spaces
   * as the separator, all rows must be equally long, which rules out an adjacency list.
   */
  private static boolean fits(Sheet sheet) {
    List<Sheet.Row> rows = sample(sheet);
    boolean headed = rows.size() > 1 && !HeaderRow.mayBeLink(rows.get(0));
    // R's header has no cell for the rows' names.
    int width = rows.get(rows.size() - 1).cells().size();
    boolean shortHeader =
        rows.size() > 1 && rows.get(0).cells().size() == width - 1 && sheet.text().startsWith("\"");
    return rows.stream()
        .skip(shortHeader ? 1 : 0)
        .map(Sheet.Row::cells)
        .allMatch(
            cells ->
                (sheet.separator() != ' ' || cells.size() == width)
                    && (cells.size() == 2
                        || (cells.size() > 2 && (headed || shortHeader))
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

  /**
   * Whether the rows are an adjacency matrix: a square of numbers, with or without names along its
   * top and side.
   */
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
    } else if (!isNumber(top.get(top.size() - 1))) {
      // The top row has names. In a matrix they recur in the first column, or else a square of
      // numbers follows that starts with the diagonal's 0.
      return top.contains(body.get(0).get(0))
          || (body.size() == width && !top.get(0).isEmpty() && body.get(0).get(0).equals("0"));
    } else if (width > 3) {
      return Math.abs(rows.size() - width) <= 1 || width > SAMPLE;
    }
    // Three links with metrics are a square too, so a matrix must show its empty corner or its
    // diagonal.
    return rows.size() == 3
        && top.size() == 3
        && (top.get(0).isEmpty()
            || IntStream.range(0, 3)
                .allMatch(i -> rows.get(i).cells().get(i).matches("0([.,]0*)?([eE].*)?")));
  }

  private static Stream<String> ends(Sheet.Row row) {
    return row.cells().stream().limit(2);
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}
