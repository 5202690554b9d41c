package hopcheck.cli;

import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses the values of command-line options. Each error names the option that it is about. */
final class Arguments {
  private static final String PORT = "10997";

  /** Where {@code check --serve} listens and workers connect, unless the user says otherwise. */
  static final String DEFAULT_ADDRESS = "127.0.0.1:" + PORT;

  private static final Pattern ADDRESS =
      Pattern.compile("(\\[[\\p{XDigit}:.]+]|[\\w.-]+)(?::(\\d+))?");

  private Arguments() {}

  static <T> T parse(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (BadValue e) {
      throw e.in(option);
    }
  }

  static <T> Optional<T> optional(
      String option, @Nullable String text, Function<String, T> parser) {
    return Optional.ofNullable(text).map(given -> parse(option, given, parser));
  }

  static <E extends Enum<E>> E choose(String option, String noun, String word, E[] choices) {
    return parse(option, word, given -> Words.choose(noun, given, choices));
  }

  /** Returns the format that the extension of the {@code --out} file names. */
  static <E extends Enum<E>> E format(Path file, E[] formats) {
    String name = String.valueOf(file.getFileName());
    return choose("--out", "extension", name.substring(name.lastIndexOf('.') + 1), formats);
  }

  static int positive(String option, int value, int most) {
    if (value < 1 || value > most) {
      throw new BadInput("error: " + option + " is from 1 to " + most + ", found " + value);
    }
    return value;
  }

  static OptionalInt positiveIfGiven(String option, @Nullable Integer value, int most) {
    return value == null ? OptionalInt.empty() : OptionalInt.of(positive(option, value, most));
  }

  /** Parses a time above 0. A bare number is in seconds, and "10m" is ten minutes. */
  static Duration duration(String option, String text) {
    String withUnit = text.matches("[\\d.]+") ? text + "s" : text.replaceFirst("(?<=\\d)m$", "min");
    Duration duration = parse(option, withUnit, Dimension::duration);
    if (duration.isZero()) {
      throw new BadValue("the time must be above 0").in(option);
    }
    return duration;
  }

  /** Parses HOST or HOST:PORT. It refuses a wildcard address, such as 0.0.0.0. */
  static InetSocketAddress address(String option, String text) {
    Matcher parts = ADDRESS.matcher(text);
    try {
      if (!parts.matches() || text.matches("\\d+")) {
        throw new BadValue("expected HOST or HOST:PORT, found '" + Place.printable(text) + "'");
      }
      int port = (int) Dimension.whole(Objects.requireNonNullElse(parts.group(2), PORT), 0, 65_535);
      InetAddress host = InetAddress.getByName(parts.group(1));
      if (host.isAnyLocalAddress()) {
        throw new BadValue(
            text + " stands for every address", "name the one that the workers reach");
      }
      return new InetSocketAddress(host, port);
    } catch (UnknownHostException e) {
      throw new BadValue("unknown host '" + parts.group(1) + "'").in(option);
    } catch (BadValue e) {
      throw e.in(option);
    }
  }
}
