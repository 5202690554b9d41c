package hopcheck.search;

import hopcheck.harness.Value;
import hopcheck.result.Finding;
import hopcheck.result.NoVerdict;
import hopcheck.result.Verdict;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sim.Attack;
import hopcheck.smt.Deadline;
import hopcheck.smt.SolverSearch;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import hopcheck.tla.KeptModel;
import hopcheck.tla.Search;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The check command: what the scenario's own script, random runs and a search of the model amount
 * to.
 */
public final class Checker {
  static final String VACUOUS =
      "no route can ever be accepted, so the properties would hold only for want of a route to judge";
  private static final String UNLISTED =
      "this family has too many networks for TLC, which takes each in turn";
  private static final String ADVICE =
      "Try a longer --timeout, fewer adversaries, '%s 1', or the part of the network around the adversary. 'fuzz' searches large networks at random";

  /** With more nodes than this, TLC's search seldom ends within the default time. */
  private static final int LARGEST_NETWORK = 30;

  /** With more nodes than this, TLC cannot even load the model in reasonable time. */
  static final int LARGEST_MODEL = 300;

  private static final int LARGEST_SMALL_NETWORK = 6;

  private final Scenario whole;
  private final Scenario scenario;
  private final List<String> properties;
  private final boolean reduced;
  private final Engines engines;

  /** Makes a checker that has TLC as its only engine. */
  public Checker(Scenario scenario, List<String> properties, boolean reduced) {
    this(scenario, properties, reduced, Engines.TLC_ALONE);
  }

  public Checker(Scenario scenario, List<String> properties, boolean reduced, Engines engines) {
    Cases.requireModelledIdentities(scenario);
    this.engines = engines;
    this.whole = scenario;
    this.scenario = scenario.searched();
    this.properties = properties;
    this.reduced = reduced;
  }

  /** Writes a model that stock TLC runs, and the formula of a search by the solver. */
  public void keep(Path folder, TlcOptions options) {
    Map<String, String> files = new TreeMap<>();
    if (whyNotSolver(options).isEmpty()) {
      try (Deadline deadline = new Deadline(options.timeLimit(), line -> {})) {
        files.putAll(new SolverSearch(scenario, engines.solver()).smtLib(modelled(), deadline));
      }
    }
    if (isListed()) {
      files.putAll(new Search(scenario, Cases.of(scenario), modelled(), reduced).plainFiles());
    }
    KeptModel.write(folder, files);
  }

  /** Searches with the engines alone, and plays no script or random run first. */
  public CheckResult check(TlcOptions options) {
    return search(Trials.NONE, options, attack -> {});
  }

  /** Plays the script and random runs first. The listener learns of each attack at once. */
  public CheckResult check(TlcOptions options, int runs, Consumer<Attack> found) {
    options.requireTlc();
    Trials trials = Trials.play(whole, properties, runs, found);
    if (!scenario.isFamily() && properties.stream().allMatch(trials::violates)) {
      return unsearched(
          trials, Optional.empty(), engines.ruleAgainstSolver(scenario, options, reduced));
    }
    try {
      return search(trials, options, found);
    } catch (BadValue | NoVerdict e) {
      // An attack stands, even where the model cannot take the scenario on.
      if (trials.attacks().isEmpty()) {
        throw e;
      }
      return unsearched(trials, Optional.ofNullable(e.getMessage()), whyNotSolver(options));
    }
  }

  /**
   * The result that the runs in Java give by themselves. Every other property is unknown, for the
   * reason given.
   */
  CheckResult unsearched(Trials trials, Optional<String> reason, Optional<String> whyNotSolver) {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    properties.forEach(
        property ->
            verdicts.put(property, trials.violates(property) ? Verdict.VIOLATED : Verdict.UNKNOWN));
    return new CheckResult(
        verdicts,
        trials.attacks(),
        List.of(),
        Finding.of(whole, verdicts),
        trials.runs(),
        0,
        0,
        1,
        Map.of(),
        0,
        "",
        List.of(),
        false,
        List.of(),
        new CheckResult.Coverage(List.of(), whyNotSolver),
        reason.filter(why -> verdicts.containsValue(Verdict.UNKNOWN)));
  }

  private CheckResult search(Trials trials, TlcOptions options, Consumer<Attack> found) {
    Optional<String> whyNot = whyNotSolver(options);
    if (whyNot.isEmpty()) {
      return new SolverCheck(whole, properties, engines, options).search(trials, found);
    } else if (engines.isForced(Engines.Engine.SMT)) {
      return unsearched(
          trials, Optional.of("--engine smt asks for the solver, but " + whyNot.get()), whyNot);
    }
    return searchWithTlc(trials, options, found, whyNot);
  }

  CheckResult searchWithTlc(
      Trials trials, TlcOptions options, Consumer<Attack> found, Optional<String> whyNot) {
    if (scenario.deploy().specification().isEmpty()) {
      return unsearched(
          trials,
          Optional.of(
              scenario.vocabulary().name()
                  + " has no TLA+ model, so nothing can show that a property holds. 'fuzz' plays more random runs"),
          whyNot);
    }
    int nodes = scenario.network().nodes().size();
    if (nodes
        > (options.timeout().isPresent()
                || !scenario.deploy().specification().orElseThrow().floods()
            ? LARGEST_MODEL
            : LARGEST_NETWORK)) {
      return unsearched(
          trials,
          Optional.of(
              tooLarge(nodes)
                  + whyNot.map(why -> ". The solver reaches further, but " + why).orElse("")),
          whyNot);
    }
    // A family's search counts the cases that violate a property, even one that is settled.
    List<String> sought =
        modelled().stream().filter(p -> scenario.isFamily() || !trials.violates(p)).toList();
    if (sought.isEmpty()) {
      return unsearched(trials, Optional.of(Modelled.whyNot(properties, scenario)), whyNot);
    } else if (!isListed()) {
      return unsearched(
          trials,
          Optional.of(
              UNLISTED + whyNot.map(why -> ". The solver takes it whole, but " + why).orElse("")),
          whyNot);
    }
    Cases cases = Cases.of(scenario);
    Search search = new Search(scenario, cases, sought, reduced).after(trials::violates, found);
    boolean small =
        reduced
            && cases.size() == 1
            && nodes <= LARGEST_SMALL_NETWORK
            && scenario.adversaries().size() <= 1
            && scenario.timeline().size() == 1;
    boolean brief = scenario.adversaries().stream().allMatch(a -> a.edits() <= 1);
    Optional<String> cutShort = small ? search.runAsSmall(options, brief) : search.run(options);

    List<Value> witnesses = search.witnesses().values().stream().flatMap(Set::stream).toList();
    int routes = witnesses.size();
    boolean complete = cutShort.isEmpty();
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    Map<String, Integer> violatingCases = new LinkedHashMap<>();
    List<String> unreplayed = new ArrayList<>();
    for (String property : properties) {
      int violating = search.casesViolating(property).size();
      violatingCases.put(property, Math.max(violating, trials.violates(property) ? 1 : 0));
      boolean holds = sought.contains(property) && violating == 0 && complete && routes > 0;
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
                            cases.specification().advice().stream())
                        .collect(Collectors.joining(". "))
                    : reason);
    if (!unreplayed.isEmpty()) {
      noVerdict =
          Optional.of(
              "the model and the Java disagree. TLC violates %s, but %s"
                  .formatted(Words.list(unreplayed, "and"), search.whyNotReplayed()));
    } else if (complete && routes == 0 && verdicts.containsValue(Verdict.UNKNOWN)) {
      noVerdict = Optional.of(VACUOUS);
    }
    return new CheckResult(
        verdicts,
        Stream.concat(trials.attacks().stream(), search.attacks().stream()).toList(),
        unreplayed,
        Finding.of(whole, verdicts),
        trials.runs(),
        search.states(),
        search.ending().collision(),
        cases.size(),
        scenario.isFamily() ? violatingCases : Map.of(),
        routes,
        cases.specification().witnessSummary(witnesses),
        verdicts.containsValue(Verdict.HOLDS)
            ? Caveats.of(scenario, cases, reduced, search.witnesses(), verdicts, trials)
            : List.of(),
        complete,
        BoundsText.of(scenario, cases),
        new CheckResult.Coverage(List.of(Engines.Engine.TLC), whyNot),
        noVerdict.or(
            () ->
                Optional.of(Modelled.whyNot(properties, scenario))
                    .filter(why -> verdicts.containsValue(Verdict.UNKNOWN))));
  }

  private Optional<String> whyNotSolver(TlcOptions options) {
    return engines.ruleAgainstSolver(scenario, options, reduced).or(SolverSearch::loadFailure);
  }

  private boolean isListed() {
    return !(scenario.topology() instanceof Topology.Every every) || every.isListed();
  }

  private List<String> modelled() {
    return Modelled.among(properties, scenario);
  }

  private static String tooLarge(int nodes) {
    return "a network of %s is too large to check. Use 'fuzz' for a random search, or check the part around the adversary"
            .formatted(Words.count(nodes, "node"))
        + (nodes > LARGEST_MODEL ? "" : ". To try anyway, give a --timeout");
  }
}
