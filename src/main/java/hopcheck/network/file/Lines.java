package hopcheck.network.file;

import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines of a text format, without the empty ones and the comments. */
final class Lines {
  private static final int START_LENGTH = 100_000;
  private static final int SAMPLE = 100;

  private Lines() {}

  /** Enough of a file to tell its format. */
  static String start(Source source) {
    return source.text().substring(0, Math.min(source.text().length(), START_LENGTH));
  }

  /**
   * Whether the file has data lines, and the first {@link #SAMPLE} of them all match the pattern.
   */
  static boolean fit(Source source, Pattern pattern) {
    List<String> first =
        source.text().lines().map(String::strip).filter(Lines::isData).limit(SAMPLE).toList();
    return !first.isEmpty() && first.stream().allMatch(pattern.asMatchPredicate());
  }

  static void forEach(Source source, BiConsumer<String, Place> action) {
    Iterator<String> lines = source.text().lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next().strip();
      if (isData(line)) {
        action.accept(line, source.at(number, 1));
      }
    }
  }

  /** Matches a whole line, or fails with an example of a right one. */
  static Matcher match(Pattern pattern, String line, Place place, String format, String example) {
    Matcher parts = pattern.matcher(line);
    if (!parts.matches()) {
      throw place.error("this is no line of " + format, "expected one like: " + example);
    }
    return parts;
  }

  static boolean isData(String line) {
    return !line.isEmpty() && !line.startsWith("#");
  }
}
