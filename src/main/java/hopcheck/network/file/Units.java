package hopcheck.network.file;

import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a quantity with its unit as other tools spell it, such as "10 Mbit/s" or "5 msec". */
final class Units {
  private static final Pattern QUANTITY = Pattern.compile("(.*[0-9.])\\h*([\\p{L}/]++)");
  private static final Pattern RATE =
      Pattern.compile("(?i)([kmgt]?)(i?)(?:(bits?|bytes?|b)(ps|/s|/sec)?)?");

  private Units() {}

  /** Parses a quantity. A bare number is in the dimension's base unit. */
  static BigDecimal parse(Dimension dimension, String text) {
    Matcher quantity = QUANTITY.matcher(text);
    if (!quantity.matches()) {
      return dimension.parseWithDefaultUnit(text);
    }
    Matcher rate = RATE.matcher(quantity.group(2));
    return dimension == Dimension.RATE && rate.matches()
        ? Dimension.NUMBER.parse(quantity.group(1)).multiply(bitsPerSecond(rate))
        : dimension.parseWithDefaultUnit(
            spelling(quantity.group(2)).map(unit -> quantity.group(1) + unit).orElse(text));
  }

  /**
   * The size of a rate unit in bit/s. A capital B means bytes, but an all-capitals unit such as
   * MBPS is ambiguous and is taken as bits.
   */
  private static BigDecimal bitsPerSecond(Matcher unit) {
    int power = unit.group(1).isEmpty() ? 0 : 1 + "kmgt".indexOf(Words.lower(unit.group(1)));
    String what = Objects.requireNonNullElse(unit.group(3), "");
    boolean bytes =
        Words.lower(what).startsWith("byte") || (what.equals("B") && !"PS".equals(unit.group(4)));
    return BigDecimal.valueOf(unit.group(2).isEmpty() ? 1000 : 1024)
        .pow(power)
        .multiply(BigDecimal.valueOf(bytes ? Byte.SIZE : 1));
  }

  /** The scenario language's spelling of a unit of time or length. */
  private static Optional<String> spelling(String unit) {
    String brief =
        Words.lower(unit)
            .replaceFirst("^(\u00B5|\u03BC|micro)", "u")
            .replaceFirst("^(milli|nano|kilo)", Words.lower(unit.substring(0, 1)))
            .replaceFirst("sec(ond)?s?$", "s")
            .replaceFirst("met(re|er)s?$", "m");
    return Optional.of(brief).filter(known -> known.matches("[mun]?s|k?m"));
  }
}
