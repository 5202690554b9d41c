package hopcheck.sweep;

import hopcheck.text.Csv;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Opens a sweep's CSV file of any format. An earlier one has fewer columns, and format 1 lacks
 * 'why' and 'format' too.
 *
 * @param header today's
 * @param axes how many of its first columns are varied settings
 */
record RowMigration(List<String> header, int axes) {
  private static final String FIRST_FORMAT = "1";

  /** Whether a line is this sweep's header, in any format. */
  boolean isHeader(List<String> cells) {
    return cells.size() >= axes + 3
        && cells.get(cells.size() - 1).equals(Columns.SCENARIO)
        && IntStream.rangeClosed(0, axes)
            .allMatch(
                i ->
                    withoutMark(cells.get(i)).equals(withoutMark(Csv.escapeFormula(header.get(i)))))
        && header.containsAll(cells.subList(axes, cells.size()));
  }

  /** A row under such a header, in today's columns. Those that it lacks stay empty. */
  List<String> upgrade(List<String> heading, List<String> cells) {
    List<String> row = new ArrayList<>(cells.subList(0, axes));
    for (String name : header.subList(axes, header.size() - Columns.LAST.size())) {
      int place = heading.subList(axes, heading.size()).indexOf(name);
      row.add(place < 0 ? "" : cells.get(axes + place));
    }
    int last = heading.size() - Columns.LAST.size();
    row.addAll(
        heading.subList(last, heading.size()).equals(Columns.LAST)
            ? cells.subList(last, cells.size())
            : List.of("", FIRST_FORMAT, cells.get(cells.size() - 1)));
    return row;
  }

  /** A varied name gets a $ once a later format has a column of that name. */
  private static String withoutMark(String name) {
    return name.replaceFirst("^\\$", "");
  }
}
