package hopcheck.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a quantity measures, and its units. Values are exact, and kept in the base unit, which is
 * listed first.
 */
public enum Dimension {
  NUMBER("a number", "40"),
  FRACTION("a share", "40%", "=1", "%=0.01"),
  TIME("a time", "20ms", "s=1", "ms=1e-3", "us=1e-6", "ns=1e-9", "min=60", "h=3600"),
  RATE("a rate", "10Mbps", "bps=1", "kbps=1e3", "Mbps=1e6", "Gbps=1e9", "Tbps=1e12"),
  LENGTH("a distance", "250m", "km=1", "m=1e-3"),
  SPEED("a speed", "20m/s", "m/s=1"),
  SIZE("a size", "1000B", "B=1", "kB=1e3", "MB=1e6"),
  /** Accepts the units of every dimension, for a metric that may be any link attribute. */
  ANY("a number", "40");

  private static final Pattern QUANTITY =
      Pattern.compile(
          "([-+]?(?:\\d{1,200}(?:\\.\\d{0,200})?|\\.\\d{1,200})(?:[eE][-+]?\\d{1,4})?) ?([a-zA-Z%/]*)");
  private static final BigDecimal MOST_SECONDS = new BigDecimal("1e8");

  private final String noun;
  private final String example;

  @SuppressWarnings("ImmutableEnumChecker") // Filled once, in the constructor.
  private final Map<String, BigDecimal> units = new LinkedHashMap<>();

  Dimension(String noun, String example, String... units) {
    this.noun = noun;
    this.example = example;
    for (String unit : units.length == 0 ? new String[] {"=1"} : units) {
      int equals = unit.indexOf('=');
      this.units.put(unit.substring(0, equals), new BigDecimal(unit.substring(equals + 1)));
    }
  }

  /** Reads a quantity from a scenario, where only zero may lack its unit. */
  public BigDecimal parse(String text) {
    return parse(text, false);
  }

  /** Reads the value that an expectation compares a result with. A size in bytes needs no unit. */
  public BigDecimal parseFigure(String text) {
    return parse(text, this == SIZE);
  }

  /** Reads a quantity where a bare number is in the base unit. */
  public BigDecimal parseWithDefaultUnit(String text) {
    return parse(text, true);
  }

  private BigDecimal parse(String text, boolean bareAllowed) {
    Matcher quantity = QUANTITY.matcher(text.strip());
    if (quantity.matches()) {
      BigDecimal number = new BigDecimal(quantity.group(1));
      String unit = quantity.group(2);
      for (Dimension dimension : this == ANY ? Arrays.asList(values()) : List.of(this)) {
        BigDecimal factor = dimension.units.get(unit);
        if (factor != null) {
          return number.multiply(factor).stripTrailingZeros();
        }
      }
      if (unit.isEmpty() && (bareAllowed || number.signum() == 0)) {
        return number.stripTrailingZeros();
      }
    }
    throw new BadValue(
        "expected %s such as %s, found '%s'".formatted(noun, example, text),
        units.containsKey("") ? "" : "the units are " + Words.list(units.keySet(), "and"));
  }

  public String print(BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    String digits =
        Math.abs(stripped.precision() - stripped.scale()) > 20
            ? stripped.toString().replace("E+", "E")
            : stripped.toPlainString();
    return digits + units.keySet().iterator().next();
  }

  /** Reads a time for the simulator's clock, which counts nanoseconds. */
  public static Duration duration(String text) {
    BigDecimal seconds = TIME.parse(text);
    if (seconds.signum() < 0 || seconds.compareTo(MOST_SECONDS) > 0 || seconds.scale() > 9) {
      throw new BadValue("a time is a whole number of nanoseconds, from 0 to 100000000s");
    }
    return Duration.ofNanos(seconds.movePointRight(9).longValueExact());
  }

  /** Rounds a measured value to the nine significant digits that a run's figures have. */
  public static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(9)).stripTrailingZeros();
  }

  public static BigDecimal seconds(Duration duration) {
    return BigDecimal.valueOf(duration.toNanos(), 9).stripTrailingZeros();
  }

  public static long whole(String text, long least, long most) {
    BigDecimal number = NUMBER.parse(text);
    if (number.scale() > 0
        || number.compareTo(BigDecimal.valueOf(least)) < 0
        || number.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw new BadValue(
          "expected a whole number from " + least + " to " + most + ", found '" + text + "'");
    }
    return number.longValueExact();
  }

  public static BigDecimal share(String text) {
    BigDecimal share = FRACTION.parse(text);
    if (share.signum() < 0 || share.compareTo(BigDecimal.ONE) > 0) {
      throw new BadValue("a share is from 0% to 100%, found " + text);
    }
    return share;
  }
}
