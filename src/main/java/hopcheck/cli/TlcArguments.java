package hopcheck.cli;

import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.Optional;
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
        Optional.ofNullable(timeout).map(text -> Arguments.duration("--timeout", text)),
        Arguments.positiveIfGiven("--workers", workers, MOST_WORKERS),
        Optional.ofNullable(jar),
        progress);
  }
}
