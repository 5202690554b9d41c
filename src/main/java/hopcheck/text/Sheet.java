package hopcheck.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A CSV or TSV text, or one with spaces between its cells, read as rows of cells with one choice of
 * separator.
 */
public record Sheet(Source source, String text, char separator) {
  /** The first line by which Excel names a file's separator. */
  private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=(.)\"?\n");

  private static final String SEPARATORS = "\t;,| ";
  private static final Pattern TYPOGRAPHIC_CELL =
      Pattern.compile(
          "(?m)(?<![^\\n\\t;,|]) *+[\u201C\u201E]([^\"\u201C\u201D\u201E\\n]*+)[\u201C\u201D] *+(?![^\\n\\t;,|])");

  /**
   * Matches a quoted cell (group 1), a comment mark (2), the blanks at a line's start (3), or the
   * blanks between cells.
   */
  private static final Pattern GAP =
      Pattern.compile("(?m)(\"[^\"\\n]*+\")|^\\h*+([#%])\\h++|(^\\h++)|\\h++");

  /** The nodes of networkx's grids are tuples, which it writes with no quotes: (0, 0) (0, 1) 3. */
  private static final Pattern TWO_TUPLES =
      Pattern.compile(
          "(?m)^\\h*+(T)([\\h,;|]++)(T)"
              .replace("T", "\\((?:[^()\"\\n]++|\\([^()\"\\n]*+\\))*+\\)"));

  private static final Pattern PADDING = Pattern.compile("^\\h++|(?<!\\h)\\h++$");

  /** A row with at least one cell. Empty cells at its end are dropped. */
  public record Row(List<String> cells, Place place) {
    public boolean isComment() {
      return cells.get(0).matches(cells.size() == 1 ? "(?s)[#%].*" : "(?s)[#%] .*");
    }
  }

  /**
   * Returns the text as read with each separator that it may have. The comma comes after the tab
   * and the semicolon, as it may be a decimal mark. Spaces come last, as names may hold them.
   */
  public static Stream<Sheet> candidates(Source source) {
    Matcher declared = DECLARATION.matcher(source.text());
    boolean declares = declared.lookingAt() && !declared.group(1).equals("\"");
    String rows = declares ? source.text().substring(declared.end() - 1) : source.text();
    String straight = TYPOGRAPHIC_CELL.matcher(rows).replaceAll("\"$1\"");
    String text = TWO_TUPLES.matcher(straight).replaceAll("\"$1\"$2\"$3\"");
    return (declares ? declared.group(1) : SEPARATORS)
        .chars()
        .mapToObj(separator -> new Sheet(source, text, (char) separator));
  }

  /** Returns the first rows. It stops early where the text does not parse with this separator. */
  public List<Row> firstRows(int most) {
    List<Row> rows = new ArrayList<>();
    // Enough for any header, and cheap for a large file of another format.
    String start = text.substring(0, Math.min(text.length(), 1000 * most));
    try {
      new Sheet(source, start, separator).forEach(rows::add);
    } catch (BadInput e) {
      // The rows so far are the answer.
    }
    return rows.subList(0, Math.min(most, rows.size()));
  }

  /** Visits each row that is not empty. */
  public void forEach(Consumer<Row> action) {
    anyMatch(
        row -> {
          action.accept(row);
          return false;
        });
  }

  /** Reads up to the first row that passes the test, and returns whether there is one. */
  public boolean anyMatch(Predicate<Row> test) {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator == ' ' ? '\t' : separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    int line = 1;
    try (CSVParser parser = CSVParser.parse(separator == ' ' ? withTabs() : text, format)) {
      for (CSVRecord record : parser) {
        List<String> cells = new ArrayList<>();
        record.forEach(cell -> cells.add(PADDING.matcher(cell).replaceAll("")));
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        if (!cells.isEmpty() && test.test(new Row(cells, source.at(line, 1)))) {
          return true;
        }
        line = (int) parser.getCurrentLineNumber() + 1;
      }
      return false;
    } catch (IOException | UncheckedIOException e) {
      throw source.at(line, 1).error("a quote in this row is never closed", "");
    }
  }

  /** The text with one tab for each run of blanks between cells. */
  private String withTabs() {
    return GAP.matcher(text)
        .replaceAll(
            gap ->
                gap.group(1) != null
                    ? "$1"
                    : gap.group(2) != null ? "$2 " : gap.group(3) != null ? "" : "\t");
  }
}
