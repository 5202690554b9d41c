package hopcheck.result;

import hopcheck.scenario.Expectation;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An expectation in the language's words, and what was found if it is not met. */
public record Finding(String expectation, Optional<String> instead) {
  public boolean met() {
    return instead.isEmpty();
  }

  /** Compares the verdicts with the expectations about properties, and skips the others. */
  public static List<Finding> of(Scenario scenario, Map<String, Verdict> verdicts) {
    return scenario.expectations().stream()
        .flatMap(
            e ->
                e instanceof Expectation.Verdict v
                    ? Stream.of(of(scenario, v, verdicts))
                    : Stream.empty())
        .toList();
  }

  public static Finding of(
      Scenario scenario, Expectation.Verdict expected, Map<String, Verdict> verdicts) {
    Verdict found = verdicts.getOrDefault(expected.property(), Verdict.UNKNOWN);
    boolean met = found == (expected.holds() ? Verdict.HOLDS : Verdict.VIOLATED);
    String instead = found == Verdict.HOLDS ? "it holds" : "it is " + Words.of(found);
    return new Finding(
        new Printer(scenario).expectation(expected), met ? Optional.empty() : Optional.of(instead));
  }
}
