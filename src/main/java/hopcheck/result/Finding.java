package hopcheck.result;

import hopcheck.scenario.Expectation;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.text.Words;
import java.util.Optional;

/**
 * Whether a run or a search has met one 'expect' statement.
 *
 * @param expectation the expectation as a scenario writes it
 * @param instead what was found, unless it is met
 */
public record Finding(
    Expectation about, String expectation, Standing status, Optional<String> instead) {

  /** How an expectation stands. */
  public enum Standing {
    MET,
    NOT_MET,
    /** Random runs have found nothing against a "holds", which they can never show. */
    NOT_REFUTED,
    /** No run or search has settled the expectation. */
    UNKNOWN
  }

  public static Finding of(Scenario scenario, Expectation about, Standing status, String instead) {
    return new Finding(
        about,
        new Printer(scenario).expectation(about),
        status,
        status == Standing.MET ? Optional.empty() : Optional.of(instead));
  }

  public static Finding of(Scenario scenario, Expectation.OfProperty expected, Verdict found) {
    if (found == Verdict.UNKNOWN) {
      return of(scenario, expected, Standing.UNKNOWN, "it is " + Words.of(found));
    }
    boolean holds = found == Verdict.HOLDS;
    return of(
        scenario,
        expected,
        holds == expected.holds() ? Standing.MET : Standing.NOT_MET,
        holds
            ? "it holds"
            : scenario.routeForbiddenBy(expected.property()).isPresent()
                ? "a run accepts it"
                : "it is violated");
  }

  public boolean met() {
    return status == Standing.MET;
  }
}
