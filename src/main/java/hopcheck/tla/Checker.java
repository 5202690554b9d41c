package hopcheck.tla;

import hopcheck.protocol.Value;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Finding;
import hopcheck.sim.Verdict;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The check command: what a search of the model amounts to. */
public final class Checker {
  private static final String ADVICE =
      "Try a longer --timeout, fewer adversaries, '%s 1', or the part of the network around the adversary. 'fuzz' searches large networks at random";

  /** Beyond this, a search seldom ends within the default time. */
  private static final int LARGEST_NETWORK = 30;

  /** Beyond this, TLC cannot even load the model in reasonable time. */
  static final int LARGEST_MODEL = 300;

  private static final int LARGEST_SMALL_NETWORK = 6;

  private final Scenario whole;
  private final Scenario scenario;
  private final List<String> properties;
  private final boolean reduced;

  public Checker(Scenario scenario, List<String> properties, boolean reduced) {
    this.whole = scenario;
    this.scenario = scenario.searched();
    this.properties = properties;
    this.reduced = reduced;
  }

  /** Writes a model that stock TLC runs. */
  public void keep(Path folder) {
    KeptModel.write(
        folder, new Search(scenario, Cases.of(scenario), properties, reduced).plainFiles());
  }

  public CheckResult check(TlcOptions options) {
    int nodes = scenario.network().nodes().size();
    if (nodes
        > (options.timeout().isPresent() || !scenario.deploy().floods()
            ? LARGEST_MODEL
            : LARGEST_NETWORK)) {
      return tooLarge(nodes);
    }
    Cases cases = Cases.of(scenario);
    Search search = new Search(scenario, cases, properties, reduced);
    boolean small =
        reduced
            && cases.size() == 1
            && nodes <= LARGEST_SMALL_NETWORK
            && scenario.adversaries().size() <= 1
            && scenario.timeline().size() == 1;
    Optional<String> cutShort =
        search.run(
            small
                ? options
                    .withDefaultWorkers(1)
                    .briefIf(scenario.adversaries().stream().allMatch(a -> a.edits() <= 1))
                : options);

    List<Value> witnesses = search.witnesses().values().stream().flatMap(Set::stream).toList();
    int routes = witnesses.size();
    boolean complete = cutShort.isEmpty();
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    Map<String, Integer> violatingCases = new LinkedHashMap<>();
    List<String> unreplayed = new ArrayList<>();
    for (String property : properties) {
      int violating = search.casesViolating(property).size();
      violatingCases.put(property, violating);
      boolean holds = violating == 0 && complete && routes > 0;
      verdicts.put(
          property,
          search.isReplayed(property) ? Verdict.VIOLATED : holds ? Verdict.HOLDS : Verdict.UNKNOWN);
      if (violating > 0 && complete && !search.isReplayed(property)) {
        unreplayed.add(property);
      }
    }
    Optional<String> noVerdict =
        cutShort.map(
            reason ->
                reason.contains("ran out of")
                    ? Stream.concat(
                            Stream.of(
                                reason,
                                ADVICE.formatted(scenario.vocabulary().packets().get(0).limit())),
                            cases.deployment(0).advice().stream())
                        .collect(Collectors.joining(". "))
                    : reason);
    if (!unreplayed.isEmpty()) {
      noVerdict =
          Optional.of(
              "the model and the Java disagree. TLC violates %s, but %s"
                  .formatted(Words.list(unreplayed, "and"), search.whyNotReplayed()));
    } else if (complete && routes == 0 && verdicts.containsValue(Verdict.UNKNOWN)) {
      noVerdict =
          Optional.of(
              "no route can ever be accepted, so the properties would hold only for want of a route to judge");
    }
    return new CheckResult(
        verdicts,
        search.attacks(),
        unreplayed,
        Finding.of(scenario, verdicts),
        search.states(),
        cases.size(),
        scenario.isFamily() ? violatingCases : Map.of(),
        routes,
        cases.deployment(0).works(witnesses),
        verdicts.containsValue(Verdict.HOLDS)
            ? Caveats.of(whole, cases, search.witnesses(), verdicts)
            : List.of(),
        complete,
        Bounds.of(scenario, cases),
        noVerdict);
  }

  private CheckResult tooLarge(int nodes) {
    Map<String, Verdict> unknown = new LinkedHashMap<>();
    properties.forEach(property -> unknown.put(property, Verdict.UNKNOWN));
    String advice =
        "a network of %s is too large to check. Use 'fuzz' for a random search, or check the part around the adversary"
                .formatted(Words.count(nodes, "node"))
            + (nodes > LARGEST_MODEL ? "" : ". To try anyway, give a --timeout");
    return new CheckResult(
        unknown,
        List.of(),
        List.of(),
        Finding.of(scenario, unknown),
        0,
        1,
        Map.of(),
        0,
        "",
        List.of(),
        false,
        List.of(),
        Optional.of(advice));
  }
}
