package hopcheck.api;

import hopcheck.game.GameParameters;
import hopcheck.game.Method;
import hopcheck.game.Routing;
import hopcheck.game.Table;
import hopcheck.game.Uncertified;
import hopcheck.harness.Protocol;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.report.About;
import hopcheck.report.Report;
import hopcheck.result.NoVerdict;
import hopcheck.result.RunResult;
import hopcheck.scenario.BadExpression;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.search.CheckResult;
import hopcheck.search.Checker;
import hopcheck.search.Engines;
import hopcheck.search.Fuzzer;
import hopcheck.search.Trials;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Source;
import hopcheck.tla.TlcOptions;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A scenario to run, to search for attacks, or to solve routing games on. It is immutable, and
 * names nodes by their ids.
 */
public final class Hopcheck {
  /**
   * The result of a run, with the names and units that the JSON output uses.
   *
   * @param ok whether every expectation is met or, with none, no property is violated
   * @param violations the reason for each violation, by property
   * @param routes the routes that the sources accepted, each as a list of node ids
   * @param json what {@code run --json} prints, without the "file" key
   */
  public record Result(
      boolean ok,
      Map<String, String> violations,
      List<List<String>> routes,
      Map<String, Double> figures,
      String json) {}

  /**
   * A routing game's optimal forwarding policy, whose optimality has been checked.
   *
   * @param next for each node that packets reach, the probability of each next hop
   */
  public record Policy(double value, Map<String, Map<String, Double>> next) {}

  /** The file name that error messages use for a scenario that was given as a string. */
  private static final Path UNSAVED = Path.of("scenario.hop");

  /** The engines count their time in nanoseconds, which a much longer limit would overflow. */
  private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

  private final Path file;
  private final Source source;
  private final Overrides overrides;

  private Hopcheck(Path file, Source source, Overrides overrides) {
    this.file = file;
    this.source = source;
    this.overrides = overrides;
  }

  /** Reads a .hop file. To solve routing games, a network file is enough. */
  public static Hopcheck load(Path file) {
    return new Hopcheck(file, guarded(file, () -> Source.read(file)), Overrides.NONE);
  }

  /**
   * Takes the text of a .hop file. Paths in it are relative to the working directory. As with
   * {@link #load}, a mistake in it is reported when the scenario is used, since {@link #set} can
   * still change it.
   */
  public static Hopcheck parse(String text) {
    return new Hopcheck(UNSAVED, new Source(UNSAVED.toString(), text), Overrides.NONE);
  }

  public static String version() {
    return Source.resource(Hopcheck.class, "version.txt").strip();
  }

  /** As {@code --set NAME=VALUE}. */
  public Hopcheck set(String name, String value) {
    Map<String, String> set = new LinkedHashMap<>(overrides.set());
    set.put(name, value);
    return new Hopcheck(file, source, new Overrides(set, overrides.without(), overrides.seed()));
  }

  /** As {@code --seed N}. */
  public Hopcheck seed(long seed) {
    return new Hopcheck(
        file, source, new Overrides(overrides.set(), overrides.without(), OptionalLong.of(seed)));
  }

  public Result run() {
    ScenarioFile read = read();
    RunResult run = guarded(file, () -> play(read));
    About about = about(read.scenario(), read.scenario().properties(), List.of());
    return new Result(
        run.ok(),
        converted(run.violations(), name -> name, why -> why),
        run.routes().stream()
            .map(route -> route.path().stream().map(NodeId::text).toList())
            .toList(),
        converted(run.figures(), Figure::name, BigDecimal::doubleValue),
        Report.of(run).about(about).json().get().toString());
  }

  /**
   * As {@code check}: plays the scenario's own run, then random runs, and then searches every run
   * within the bounds.
   */
  public SearchResult check() {
    return check(Optional.empty(), List.of());
  }

  /**
   * As {@code check --timeout}. The limit is for one run of TLC or of the solver, and what is not
   * settled by then is unknown.
   */
  public SearchResult check(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero() || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
      throw new HopcheckException(
          "error: the timeout is above 0 and at most a year, found " + timeout);
    }
    String seconds = BigDecimal.valueOf(timeout.toNanos(), 9).stripTrailingZeros().toPlainString();
    return check(Optional.of(timeout), List.of("--timeout " + seconds + "s"));
  }

  private SearchResult check(Optional<Duration> timeout, List<String> options) {
    Scenario scenario = read().scenario().withRoutesForbidden();
    List<String> judged = scenario.reportedProperties();
    TlcOptions tlc = new TlcOptions(timeout, OptionalInt.empty(), Optional.empty(), line -> {});
    CheckResult result =
        guarded(
            file,
            () ->
                new Checker(scenario, judged, true, Engines.BY_CHOICE)
                    .check(tlc, Trials.defaultRuns(scenario), attack -> {}));
    return new SearchResult(
        result.properties(),
        result.attacks(),
        Report.scope(result),
        Report.of(result).about(about(scenario, judged, options)));
  }

  /**
   * As {@code fuzz}. A random search can find a violation, and never says that a property holds.
   */
  public SearchResult fuzz() {
    return fuzz(Fuzzer.DEFAULT_RUNS, List.of());
  }

  /** As {@code fuzz --runs}. */
  public SearchResult fuzz(int runs) {
    if (runs < 1) {
      throw new HopcheckException("error: the number of runs is 1 or more, found " + runs);
    }
    return fuzz(runs, List.of("--runs " + runs));
  }

  private SearchResult fuzz(int runs, List<String> options) {
    Scenario scenario = read().scenario().withRoutesForbidden();
    List<String> judged = scenario.judgedProperties();
    Fuzzer.Result result =
        guarded(file, () -> Fuzzer.search(scenario, judged, runs, done -> {}, attack -> {}));
    return new SearchResult(
        result.properties(),
        result.attacks(),
        Report.scope(result),
        Report.of(result).about(about(scenario, judged, options)));
  }

  /** As {@code route --policy offline}. The two nodes are given by id or by label.. */
  public Policy solveOffline(String from, String to, double epsilon) {
    return solve(
        from,
        to,
        () ->
            GameParameters.of(
                GameParameters.Kind.OFFLINE,
                GameParameters.amount(Double.toString(epsilon)),
                Optional.empty(),
                Optional.empty(),
                GameParameters.Scanned.LINKS,
                Attribute.METRIC));
  }

  /** As {@code route --policy online}. */
  public Policy solveOnline(String from, String to, double scan, double penalty) {
    return solve(
        from,
        to,
        () ->
            GameParameters.of(
                GameParameters.Kind.ONLINE,
                0,
                Optional.of(Dimension.share(Double.toString(scan)).doubleValue()),
                Optional.of(GameParameters.amount(Double.toString(penalty))),
                GameParameters.Scanned.LINKS,
                Attribute.METRIC));
  }

  private Policy solve(String from, String to, Supplier<GameParameters> terms) {
    return guarded(
        file,
        () -> {
          Network network = ScenarioFile.networkOf(file, source, overrides, input -> {}).network();
          List<Table> tables = new ArrayList<>();
          new Routing(
                  network,
                  terms.get(),
                  Method.FAST,
                  Optional.of(network.find(from)),
                  Optional.of(network.find(to)))
              .forEach(true, tables::add);
          return new Policy(
              tables.get(0).journeys().get(0).value().doubleValue(),
              converted(
                  tables.get(0).reached(),
                  NodeId::text,
                  hops -> converted(hops, NodeId::text, BigDecimal::doubleValue)));
        });
  }

  private ScenarioFile read() {
    return guarded(
        file,
        () -> ScenarioFile.read(source, file.resolveSibling(""), overrides, Protocol.registered()));
  }

  /**
   * Names the configuration of a result, with the options that would repeat it on a command line.
   */
  private About about(Scenario scenario, List<String> judged, List<String> moreOptions) {
    List<String> options = new ArrayList<>(overrides.options());
    options.addAll(moreOptions);
    return About.of(scenario, judged, options);
  }

  private static RunResult play(ScenarioFile read) {
    try {
      return Run.play(read.scenario());
    } catch (Run.Stuck e) {
      throw e.among(read.stepPlaces());
    }
  }

  static <K, V, W> Map<String, W> converted(
      Map<K, V> map, Function<K, String> key, Function<V, W> value) {
    Map<String, W> converted = new LinkedHashMap<>();
    map.forEach((k, v) -> converted.put(key.apply(k), value.apply(v)));
    return Collections.unmodifiableMap(converted);
  }

  private static <T> T guarded(Path file, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadValue e) {
      throw new HopcheckException(String.valueOf(e.in(file.toString()).getMessage()));
    } catch (BadExpression e) {
      throw new HopcheckException(String.valueOf(e.in(file.toString()).getMessage()));
    } catch (BadInput | NoVerdict | Uncertified e) {
      throw new HopcheckException(String.valueOf(e.getMessage()));
    }
  }
}
