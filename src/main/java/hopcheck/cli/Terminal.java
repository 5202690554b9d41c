package hopcheck.cli;

import java.util.regex.Pattern;
import picocli.CommandLine.Help.Ansi;

/** Detects a terminal, and colours verdicts for it. */
final class Terminal {
  private static final Pattern BAD = Pattern.compile("(?<=^|  )(VIOLATED|NOT MET|No verdict)\\b");
  private static final Pattern GOOD = Pattern.compile("(?<=  )holds\\b|^[\\d,]+ expectations? met");

  private Terminal() {}

  /** Whether output goes to a terminal that takes colours, and the user wants them. */
  static boolean isPresent() {
    return Ansi.AUTO.enabled() && !"dumb".equals(System.getenv("TERM"));
  }

  static String coloured(String line) {
    return GOOD.matcher(BAD.matcher(line).replaceAll("\033[1;31m$0\033[0m"))
        .replaceAll("\033[32m$0\033[0m");
  }
}
