package hopcheck.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The --report option, for the commands whose results have pictures. */
final class PageOption {
  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write the result as one page, with pictures.")
  @Nullable Path file;
}
