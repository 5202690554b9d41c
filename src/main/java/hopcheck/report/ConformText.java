package hopcheck.report;

import hopcheck.search.ConformResult;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The result of conform, as text. */
final class ConformText {
  private ConformText() {}

  static List<String> of(ConformResult result) {
    List<String> counts = new ArrayList<>();
    counts.add(
        share(result.accepted(), result.traces(), "trace")
            + " accepted by the model ("
            + Words.count(result.steps(), "step")
            + ")");
    if (result.behaviours() > 0) {
      counts.add(share(result.replayed(), result.behaviours(), "behaviour") + " replayed in Java");
      counts.add(share(result.rejected(), result.corrupted(), "corrupted trace") + " rejected");
    }
    if (result.ownRun().isPresent()) {
      String verdict = result.ownRun().get() ? "accepted" : "NOT accepted";
      counts.add("The scenario's own run is " + verdict + " by the model");
    }
    List<String> missing = result.solver().map(solver -> solver.missing()).orElse(List.of());
    if (result.solver().isPresent()) {
      int routes = result.solver().get().routes();
      counts.add(
          share(routes - missing.size(), routes, "accepted route")
              + " possible for the solver too");
    }
    return new Page()
        .paragraph(counts)
        .section("ROUTES THAT THE SOLVER CANNOT ACCEPT:", missing)
        .section(
            "Actions and verdicts in the traces:", Page.table(result.coverage(), String::valueOf))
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

  private static String share(int part, int whole, String noun) {
    return String.format(Locale.ROOT, "%,d of %s", part, Words.count(whole, noun));
  }
}
