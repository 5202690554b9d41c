package hopcheck.text;

import java.util.regex.Pattern;

/** A stretch of one line of a file. Lines and columns count from 1, in code points. */
public record Place(Source source, int line, int column, int length) {
  private static final int CONTEXT_COLUMNS = 70;

  /**
   * Matches the rest of a multi-line value quoted in a message: from the first line break to the
   * closing quote, or else to the message's end.
   */
  private static final Pattern FURTHER_LINES = Pattern.compile("(?s)\\n(?:.*\\n)?[^'\"]*+");

  private static final Pattern LONG_QUOTATION =
      Pattern.compile("((?<!\\S)'[^']{60})[^']{20,}+(?=')");
  private static final Pattern LONG_WORD = Pattern.compile("([^\\s/\\\\]{100})[^\\s/\\\\]{20,}+");
  private static final Pattern LONG_MESSAGE = Pattern.compile("(?s)\\A(.{250}).{30,}(.{80})\\z");

  public BadInput error(String message, String hint) {
    int[] text = source.line(line).codePoints().limit((long) column + CONTEXT_COLUMNS).toArray();
    int caret = Math.max(0, Math.min(column - 1, text.length));
    int from = Math.max(0, caret - CONTEXT_COLUMNS);
    int to = Math.min(text.length, caret + CONTEXT_COLUMNS);
    return new BadInput(
        "%s:%d:%d: error: %s\n  %s\n  %s%s%s"
            .formatted(
                source.name(),
                line,
                column,
                brief(message),
                printable(new String(text, from, to - from)),
                " ".repeat(caret - from),
                "^".repeat(Math.max(1, Math.min(length, to - caret))),
                hint.isEmpty() ? "" : "\n  hint: " + brief(hint)));
  }

  /** Reports a parser library's error, with a hint if typographic quotes are the likely cause. */
  public BadInput syntaxError(String message) {
    boolean curly = source.line(line).chars().anyMatch(c -> c >= '\u2018' && c <= '\u201E');
    return error(
        message, curly ? "this line has typographic quotes; the format needs straight ones" : "");
  }

  /** Cuts a message down, as a name or a value in it can be as long as the file it came from. */
  public static String brief(String message) {
    String line = printable(FURTHER_LINES.matcher(message).replaceFirst("..."));
    line = LONG_QUOTATION.matcher(line).replaceAll("$1...");
    line = LONG_WORD.matcher(line).replaceAll("$1...");
    return LONG_MESSAGE.matcher(line).replaceFirst("$1...$2");
  }

  /** Keeps a file's control characters from reaching the terminal. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
