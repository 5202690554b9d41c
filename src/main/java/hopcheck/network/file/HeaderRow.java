package hopcheck.network.file;

import hopcheck.text.BadInput;
import hopcheck.text.Sheet;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The header of a table of links, and the rules that tell one from a title or a link.
 *
 * @param ends the headings of the columns for a link's ends, normalised by {@link Headings#key}
 * @param aboveRowNames whether each row starts with a name that has no heading, as R writes it
 */
record HeaderRow(Sheet sheet, Sheet.Row row, List<String> ends, boolean aboveRowNames) {
  private static final int MOST_LISTED = 12;
  private static final Pattern QUOTED_ROW_NAME = Pattern.compile("\\A\".*+\\n\"\\d++\"");

  /**
   * Finds the header, trying each separator.
   *
   * @param named the user's two headings for the ends, or none to look for a usual pair
   */
  static Optional<HeaderRow> find(Source source, List<String> named) {
    List<String> namedKeys = named.stream().map(Headings::key).toList();
    for (Sheet sheet : Sheet.candidates(source).toList()) {
      List<Sheet.Row> rows = sheet.firstRows(LinkLists.SAMPLE);
      for (int i = 0; i < rows.size(); i++) {
        Sheet.Row row = rows.get(i);
        List<String> keys = row.cells().stream().map(Headings::key).toList();
        List<Sheet.Row> body = rows.stream().skip(i + 1L).filter(r -> !r.isComment()).toList();
        boolean isFirst = i == 0;
        Optional<HeaderRow> header =
            (named.isEmpty() ? Headings.usualEnds(keys) : Optional.of(namedKeys))
                .filter(keys::containsAll)
                .map(ends -> new HeaderRow(sheet, row, ends, haveNames(sheet, row, body)))
                .filter(found -> body.stream().limit(1).allMatch(next -> next.cells().size() > 1))
                .filter(found -> !named.isEmpty() || found.isHeader(body, isFirst));
        if (header.isPresent()) {
          return header;
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Whether each row starts with a row number that has no heading. R's write.table adds those, in
   * quotes by default.
   */
  private static boolean haveNames(Sheet sheet, Sheet.Row header, List<Sheet.Row> body) {
    boolean quoted = QUOTED_ROW_NAME.matcher(sheet.text().stripLeading()).find();
    return !body.isEmpty()
        && body.get(0).cells().size() == header.cells().size() + 1
        && body.stream().map(row -> row.cells().get(0)).distinct().count() == body.size()
        && body.stream()
            .map(Sheet.Row::cells)
            .allMatch(
                cells ->
                    cells.get(0).matches("\\d+")
                        && (quoted
                            || cells.stream().skip(1).limit(2).noneMatch(LinkLists::isNumber)));
  }

  /**
   * Whether this row really is a header. Words such as "from" and "to" can also be part of a title,
   * or the names of two nodes.
   */
  private boolean isHeader(List<Sheet.Row> body, boolean isFirst) {
    List<String> cells = row.cells();
    boolean fits = aboveRowNames || (!body.isEmpty() && body.get(0).cells().size() == cells.size());
    boolean leads = ends.containsAll(cells.stream().limit(2).map(Headings::key).toList());
    if (sheet.separator() == ' ' && !leads && !fits) {
      return false;
    } else if (Headings.areCertain(ends) || cells.stream().anyMatch(LinkList::namesAttribute)) {
      return true;
    } else if (row.isComment() && (!fits || (leads && ends.get(0).length() < 3))) {
      // A comment such as "# u v w" is not taken as a header, so the third column is a metric.
      return false;
    }
    List<String> names = cells.stream().filter(cell -> ends.contains(Headings.key(cell))).toList();
    return (isFirst && !mayBeLink(row))
        || (!body.isEmpty()
            && cells.stream().noneMatch(LinkLists::isNumber)
            && !recur(sheet, row, names, HeaderRow::stem));
  }

  /** Whether a row has the form of a link under no header: two ends and perhaps a number. */
  static boolean mayBeLink(Sheet.Row row) {
    List<String> cells = row.cells();
    return !cells.get(0).isEmpty() && (cells.size() < 3 || cells.get(2).matches("[-+.,]?\\d.*"));
  }

  /**
   * Whether the first row of a table may hold headings. A row of two words may, unless similar
   * names in other rows show that the words are nodes.
   */
  static boolean mayBeHeadings(Sheet sheet, List<Sheet.Row> rows) {
    Sheet.Row first = rows.get(0);
    if (rows.size() < 2 || !mayBeLink(first)) {
      return rows.size() > 1;
    }
    // Treat all single letters as similar node names, except x and y, which often head columns.
    UnaryOperator<String> form =
        name -> stem(name).replaceFirst("^[a-wz]$", "a").replaceFirst("^[A-WZ]$", "A");
    return first.cells().size() == 2
        && first.cells().stream().allMatch(cell -> cell.matches("\\P{N}*\\p{L}.*"))
        && !recur(sheet, first, first.cells(), form);
  }

  /** Whether another row has a cell of the same form as one of these names. */
  private static boolean recur(
      Sheet sheet, Sheet.Row row, List<String> names, UnaryOperator<String> form) {
    Set<String> forms = names.stream().map(form).collect(Collectors.toSet());
    return sheet.anyMatch(
        other ->
            !other.isComment()
                && !other.cells().equals(row.cells())
                && other.cells().stream().map(form).anyMatch(forms::contains));
  }

  /** Reduces a name to its pattern: router1 and router7 give the same one, and "router" another. */
  private static String stem(String name) {
    return name.replaceAll("[#%\\h]", "").replaceAll("\\d+", "0");
  }

  /** Refuses a table whose ends are not known, and says how to name them. */
  static BadInput refusal(Sheet.Row first, String reason) {
    List<String> headings =
        first.cells().stream().filter(cell -> !cell.isEmpty()).map("'%s'"::formatted).toList();
    return first
        .place()
        .error(
            reason + ". The headings are " + Words.some(headings, MOST_LISTED),
            "name the two with --ends \"A\" \"B\", or in a scenario: network from \"FILE\" ends \"A\", \"B\"."
                + " If this row is a link, put a header above it, such as: source,target");
  }
}
