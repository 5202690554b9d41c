package hopcheck.cli;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that start TLC. */
final class TlcArguments {
  private static final int MOST_WORKERS = 1024;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description =
          "The most time for one run of TLC or of the solver, such as 90s or 10min (default: 5min).")
  @Nullable String timeout;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "TLC's threads (default: every core, or one for a small model).")
  @Nullable Integer workers;

  @Option(
      names = "--tla2tools",
      paramLabel = "JAR",
      description = "Use this TLC, and not the one inside.")
  @Nullable Path jar;

  TlcOptions options(Consumer<String> progress) {
    return new TlcOptions(
        Optional.ofNullable(timeout).map(text -> duration("--timeout", text)),
        workers == null
            ? OptionalInt.empty()
            : OptionalInt.of(ScenarioCommand.positive("--workers", workers, MOST_WORKERS)),
        Optional.ofNullable(jar),
        progress);
  }

  static Duration duration(String option, String text) {
    try {
      Duration limit =
          Dimension.duration(
              text.matches("[\\d.]+") ? text + "s" : text.replaceFirst("(?<=\\d)m$", "min"));
      if (limit.isZero()) {
        throw new BadValue("the time must be above 0");
      }
      return limit;
    } catch (BadValue e) {
      throw e.in(option);
    }
  }
}
