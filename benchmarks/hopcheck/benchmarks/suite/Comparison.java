package hopcheck.benchmarks.suite;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Two runs side by side. Ratios to a peer are compared, so the machine's speed cancels. */
final class Comparison {
  /** Two starts of a JVM compile the same code differently, which no run's own interval shows. */
  private static final double BETWEEN_STARTS = 0.1;

  private Comparison() {}

  static String of(Path first, Path second) {
    Map<String, Measurement> before = read(first);
    Map<String, Measurement> after = read(second);
    StringBuilder table =
        new StringBuilder(Markdown.heading(List.of("Figure", "Before", "After", "Change")));
    Stream.concat(before.keySet().stream(), after.keySet().stream())
        .distinct()
        .forEach(
            name ->
                table.append(
                    Markdown.line(
                        List.of(
                            name,
                            cell(before.get(name)),
                            cell(after.get(name)),
                            change(before.get(name), after.get(name))))));
    return table.toString();
  }

  private static String cell(Measurement measurement) {
    return measurement == null ? "not run" : measurement.asText();
  }

  private static String change(Measurement before, Measurement after) {
    if (before == null || after == null) {
      return "";
    }
    Estimate change = after.headline().over(before.headline());
    boolean clear =
        Math.abs(Math.log(change.value()))
            > Math.log1p(change.error()) + Math.log1p(BETWEEN_STARTS);
    return !clear
        ? "no clear change"
        : (change.value() < 1 ? "faster" : "**slower**")
            + ": takes "
            + Estimate.digits(change.value())
            + " times as long"
            + change.margin()
            + (after.ratio().isEmpty() ? ", with no peer to show the machine's part" : "");
  }

  private static Map<String, Measurement> read(Path file) {
    try {
      Map<String, Measurement> figures =
          Measurement.allIn(new ObjectMapper().readTree(Source.read(file).text()));
      if (!figures.isEmpty()) {
        return figures;
      }
    } catch (JsonProcessingException | IndexOutOfBoundsException | IllegalArgumentException e) {
      // The message below says what is wanted.
    }
    throw new BadInput("error: " + file + " is not the whole JSON of a run of benchmarks/run");
  }
}
