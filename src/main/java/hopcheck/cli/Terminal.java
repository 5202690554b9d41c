package hopcheck.cli;

import java.io.Console;
import java.util.Map;
import java.util.regex.Pattern;

/** Detects a terminal, and colours verdicts for it. */
final class Terminal {
  private static final Pattern BAD = Pattern.compile("(?<=^|  )(VIOLATED|NOT MET|No verdict)\\b");
  private static final Pattern GOOD = Pattern.compile("(?<=  )holds\\b|^[\\d,]+ expectations? met");

  private Terminal() {}

  /** Whether output goes to a terminal. From Java 22 on, redirected output has a console too. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean isPresent() {
    try {
      return System.console() != null
          && (Runtime.version().feature() < 22
              || (boolean) Console.class.getMethod("isTerminal").invoke(System.console()));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  static boolean wantsColour(boolean present, Map<String, String> environment) {
    return present
        && !environment.containsKey("NO_COLOR")
        && !"dumb".equals(environment.get("TERM"));
  }

  static String coloured(String line) {
    return GOOD.matcher(BAD.matcher(line).replaceAll("\033[1;31m$0\033[0m"))
        .replaceAll("\033[32m$0\033[0m");
  }
}
