package hopcheck.report;

import hopcheck.text.Words;
import hopcheck.tla.ConformResult;
import java.util.ArrayList;
import java.util.List;

/** The result of conform, as text. */
final class ConformText {
  private ConformText() {}

  static List<String> of(ConformResult result) {
    List<String> counts = new ArrayList<>();
    counts.add(
        "%s of %s accepted by the model (%s)"
            .formatted(
                result.accepted(),
                Words.count(result.traces(), "trace"),
                Words.count(result.steps(), "step")));
    if (result.behaviours() > 0) {
      counts.add(
          result.replayed()
              + " of "
              + Words.count(result.behaviours(), "behaviour")
              + " replayed in Java");
      counts.add(
          result.rejected()
              + " of "
              + Words.count(result.corrupted(), "corrupted trace")
              + " rejected");
    }
    return new Page()
        .paragraph(counts)
        .section(
            "Actions and verdicts in the traces:",
            Page.table(result.coverage(), name -> name, (name, count) -> count.toString()))
        .section(
            "Rejections that no trace shows:",
            result.uncovered().isEmpty()
                ? List.of()
                : List.of(String.join(", ", result.uncovered())))
        .section(
            "MISMATCHES:",
            result.failures().stream()
                .map(failure -> failure.trace() + ", " + failure.mismatch())
                .toList())
        .lines();
  }
}
