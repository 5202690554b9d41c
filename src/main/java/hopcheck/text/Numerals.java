package hopcheck.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Learns how one table writes its numbers, 1,234.5 or 1.234,5 or 1 234,5, and normalises them. */
public final class Numerals {
  private static final Pattern NUMBER = Pattern.compile("([-+]?[\\d.,]{1,400}+)(.*)");
  private static final Pattern GROUP_SPACE =
      Pattern.compile("(?<=\\d)[\\h'\u2019](?=\\d{3}(?!\\d))");
  private static final Pattern WITH_POINT =
      Pattern.compile("[-+]?(?:\\d*|[1-9]\\d{0,2}(?:,\\d{3})+)(?:\\.\\d*)?");
  private static final Pattern WITH_COMMA =
      Pattern.compile("[-+]?(?:\\d*|[1-9]\\d{0,2}(?:\\.\\d{3})+)(?:,\\d*)?");

  private final boolean besideSemicolons;
  private boolean showsPoint;
  private boolean showsComma;

  public Numerals(boolean besideSemicolons) {
    this.besideSemicolons = besideSemicolons;
  }

  /** Learns the table's decimal mark from a cell, if the cell can be read in only one way. */
  public void learn(String cell) {
    Matcher number = NUMBER.matcher(tidy(cell));
    if (number.matches()) {
      boolean point = WITH_POINT.matcher(number.group(1)).matches();
      boolean comma = WITH_COMMA.matcher(number.group(1)).matches();
      showsPoint |= point && !comma;
      showsComma |= comma && !point;
    }
  }

  /**
   * Rewrites a number to have a decimal point and no thousands marks. Other cells are unchanged.
   */
  public String plain(String cell, Place place) {
    Matcher number = NUMBER.matcher(tidy(cell));
    if (!number.matches()) {
      return cell;
    }
    String digits = number.group(1);
    boolean point = WITH_POINT.matcher(digits).matches();
    boolean comma = WITH_COMMA.matcher(digits).matches();
    if (point && comma && !digits.matches("[-+]?\\d*")) {
      boolean known =
          showsPoint != showsComma
              || (!showsPoint && digits.contains(besideSemicolons ? "," : "."));
      if (!known) {
        throw place.error(
            "'" + digits + "' may have decimals or thousands",
            "write it as "
                + digits.replaceAll("[.,]", "")
                + " or as "
                + digits.replace(',', '.')
                + "0");
      }
      point = showsPoint || (!showsComma && !besideSemicolons);
    }
    return !point && !comma
        ? cell
        : (point ? digits.replace(",", "") : digits.replace(".", "").replace(',', '.'))
            + number.group(2);
  }

  private static String tidy(String cell) {
    return GROUP_SPACE.matcher(cell).replaceAll("").replace('\u2212', '-').replaceAll("\\h", " ");
  }
}
