package hopcheck.sweep;

import hopcheck.text.Csv;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Converts the rows of a sweep's CSV file from any format version to the current one. Lower
 * versions have fewer columns, and version 1 also lacks 'why' and 'format'.
 *
 * @param header the current format's header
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

  /** Converts a row under this heading to the current columns. Those that it lacks stay empty. */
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

  /**
   * Strips the $ that marks a varied setting with the same name as a result column. Whether the
   * names clash depends on the format version.
   */
  private static String withoutMark(String name) {
    return name.replaceFirst("^\\$", "");
  }
}
