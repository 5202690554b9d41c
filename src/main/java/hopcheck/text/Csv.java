package hopcheck.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Writes and reads single rows of CSV, in a form that is safe to open in a spreadsheet. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+\\-@].*");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?(E-?\\d+)?");

  private Csv() {}

  /** Formats a row, with its line end. */
  public static String row(List<String> cells) {
    return CSVFormat.RFC4180.format(cells.stream().map(Csv::escapeFormula).toArray()) + "\n";
  }

  /** Parses one line. Returns no cells if it is not valid CSV. */
  public static List<String> cells(String line) {
    try (CSVParser parser = CSVParser.parse(line, CSVFormat.RFC4180)) {
      return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Puts an apostrophe before a cell that a spreadsheet would otherwise run as a formula. */
  public static String escapeFormula(String cell) {
    return FORMULA.matcher(cell).matches() && !NUMBER.matcher(cell).matches() ? "'" + cell : cell;
  }
}
