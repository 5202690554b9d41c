package hopcheck.result;

import hopcheck.scenario.Scenario;
import hopcheck.text.Words;

/** The input is fine, but there is no answer. The message is meant for the user. */
public final class NoVerdict extends RuntimeException {
  public NoVerdict(String message) {
    super(message);
  }

  public static NoVerdict tooManyCases() {
    return new NoVerdict(
        "this scenario has more than "
            + Words.count(Scenario.MOST_CASES, "case")
            + ". Name the adversaries' nodes, or use 'fuzz'");
  }
}
