package hopcheck.api;

import hopcheck.report.Report;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What {@link Hopcheck#check} or {@link Hopcheck#fuzz} found. It has no boolean for success, as
 * that would have to count an unknown verdict as a pass or as an attack.
 */
public final class SearchResult {
  private final Map<String, Verdict> verdicts;
  private final List<Attack> attacks;
  private final List<String> scope;
  private final Report report;

  SearchResult(
      Map<String, hopcheck.result.Verdict> verdicts,
      List<hopcheck.sim.Attack> attacks,
      List<String> limits,
      Report report) {
    this.verdicts = Hopcheck.converted(verdicts, name -> name, SearchResult::published);
    this.attacks = attacks.stream().map(Attack::new).toList();
    this.scope =
        Stream.concat(report.about().stream(), limits.stream())
            .filter(line -> !line.isEmpty())
            .toList();
    this.report = report;
  }

  private static Verdict published(hopcheck.result.Verdict verdict) {
    return switch (verdict) {
      case HOLDS -> Verdict.HOLDS;
      case VIOLATED -> Verdict.VIOLATED;
      case UNKNOWN -> Verdict.UNKNOWN;
    };
  }

  /**
   * The verdict for each property that the scenario has an expectation about, or for every property
   * if it has none.
   */
  public Map<String, Verdict> verdicts() {
    return verdicts;
  }

  /**
   * What the verdicts cover, in the command line's words: the configuration, the properties left
   * unjudged, the bounds, the caveats, and why a verdict is unknown. The wording may change.
   */
  public List<String> scope() {
    return scope;
  }

  /** The attacks in the order found. Every violated property has one. */
  public List<Attack> attacks() {
    return attacks;
  }

  /** What the command prints with {@code --json}, without the "file" key. */
  public String json() {
    return report.json().get().toString();
  }

  /** The command's whole report, which makes a good message for a failed assertion. */
  @Override
  public String toString() {
    return String.join("\n", report.text().get());
  }
}
