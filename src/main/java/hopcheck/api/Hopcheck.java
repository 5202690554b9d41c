package hopcheck.api;

import hopcheck.game.Method;
import hopcheck.game.Routing;
import hopcheck.game.Table;
import hopcheck.game.Terms;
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
import hopcheck.scenario.ScenarioFile;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Source;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A scenario to run, or to solve routing games on. It is immutable, and names nodes by their ids.
 */
public final class Hopcheck {
  /**
   * What came of a run, in the words and units of the JSON.
   *
   * @param ok whether every expectation is met or, with none, no property is violated
   * @param violations for each property violated, why
   * @param routes those that the sources accepted
   * @param json all that {@code run --json} prints, but for the file
   */
  public record Result(
      boolean ok,
      Map<String, String> violations,
      List<List<String>> routes,
      Map<String, Double> figures,
      String json) {}

  /**
   * A certified solution of a routing game.
   *
   * @param next for each node that packets come to, how likely each next hop is
   */
  public record Policy(double value, Map<String, Map<String, Double>> next) {}

  private final Path file;
  private final Source source;
  private final Overrides overrides;

  private Hopcheck(Path file, Source source, Overrides overrides) {
    this.file = file;
    this.source = source;
    this.overrides = overrides;
  }

  /** Reads a .hop file. For games it needs only a network, and a network file will do. */
  public static Hopcheck load(Path file) {
    return new Hopcheck(file, guarded(file, () -> Source.read(file)), Overrides.NONE);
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
    ScenarioFile read =
        guarded(
            file,
            () ->
                ScenarioFile.read(
                    source, file.resolveSibling(""), overrides, Protocol.registered()));
    RunResult run = guarded(file, () -> play(read));
    About about = About.of(read.scenario(), read.scenario().properties(), overrides.options());
    return new Result(
        run.ok(),
        converted(run.violations(), name -> name, why -> why),
        run.routes().stream()
            .map(route -> route.path().stream().map(NodeId::text).toList())
            .toList(),
        converted(run.figures(), Figure::name, BigDecimal::doubleValue),
        Report.of(run).about(about).json().get().toString());
  }

  /** As {@code route --policy offline}. The ends are ids or labels. */
  public Policy solveOffline(String from, String to, double epsilon) {
    return solve(
        from,
        to,
        () ->
            Terms.of(
                Terms.Kind.OFFLINE,
                Terms.amount(Double.toString(epsilon)),
                Optional.empty(),
                Optional.empty(),
                Terms.Attack.LINKS,
                Attribute.METRIC));
  }

  /** As {@code route --policy online}. */
  public Policy solveOnline(String from, String to, double scan, double penalty) {
    return solve(
        from,
        to,
        () ->
            Terms.of(
                Terms.Kind.ONLINE,
                0,
                Optional.of(Dimension.share(Double.toString(scan)).doubleValue()),
                Optional.of(Terms.amount(Double.toString(penalty))),
                Terms.Attack.LINKS,
                Attribute.METRIC));
  }

  private Policy solve(String from, String to, Supplier<Terms> terms) {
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

  private static RunResult play(ScenarioFile read) {
    try {
      return Run.play(read.scenario());
    } catch (Run.Stuck e) {
      throw e.among(read.stepPlaces());
    }
  }

  private static <K, V, W> Map<String, W> converted(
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
