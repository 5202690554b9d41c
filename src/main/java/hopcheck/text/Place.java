package hopcheck.text;

/** A stretch of one line of a file. Lines and columns count from 1, in code points. */
public record Place(Source source, int line, int column, int length) {
  private static final int CONTEXT_COLUMNS = 70;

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
                printable(message),
                printable(new String(text, from, to - from)),
                " ".repeat(caret - from),
                "^".repeat(Math.max(1, Math.min(length, to - caret))),
                hint.isEmpty() ? "" : "\n  hint: " + printable(hint)));
  }

  /** Reports a parser library's error, with a hint if typographic quotes are the likely cause. */
  public BadInput syntaxError(String message) {
    boolean curly = source.line(line).chars().anyMatch(c -> c >= '\u2018' && c <= '\u201E');
    return error(
        message, curly ? "this line has typographic quotes; the format needs straight ones" : "");
  }

  /** Keeps a file's control characters from reaching the terminal. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
