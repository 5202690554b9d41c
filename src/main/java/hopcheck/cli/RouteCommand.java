package hopcheck.cli;

import hopcheck.game.GameParameters;
import hopcheck.game.Method;
import hopcheck.game.PolicyComparison;
import hopcheck.game.Routing;
import hopcheck.game.Table;
import hopcheck.game.Uncertified;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.file.NetworkFile;
import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.report.RouteFormat;
import hopcheck.result.NoVerdict;
import hopcheck.result.Progress;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Output;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "route",
    description = "Compute GTSR's next-hop probabilities, or a baseline's.",
    footer = {
      "  hopcheck route examples/stochastic.hop --from S --to T --report route.html",
      "  hopcheck route links.csv --report summary.html",
      "  hopcheck route links.csv --policy online --to T --out tables.csv"
    })
final class RouteCommand extends FileCommand {
  /** Printed tables stay in memory until all are solved and checked, so their number is limited. */
  private static final int MOST_PRINTED_PAIRS = 50_000;

  private enum Policy {
    OFFLINE,
    ONLINE,
    ECMP,
    SHORTEST
  }

  private enum Solver {
    FAST,
    LP
  }

  @Parameters(
      paramLabel = "NETWORK",
      description = "A network file, or a .hop file for its network.")
  Path path = Path.of("");

  @Option(names = "--policy", description = "offline (the default), online, ecmp or shortest.")
  String policy = "offline";

  @Option(names = "--from", paramLabel = "NODE", description = "The source. Without it, all.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "NODE", description = "The destination. Without it, all.")
  @Nullable String to;

  @Option(names = "--epsilon", description = "Offline: the price of a hop, 0 by default.")
  String epsilon = "0";

  @Option(
      names = "--scan",
      paramLabel = "SHARE",
      description = "What the attacker catches where she looks: 1 offline, 0.1 online.")
  @Nullable String scan;

  @Option(
      names = "--penalty",
      description =
          "Online: what an interception costs, 100 by default. Has a baseline judged online.")
  @Nullable String penalty;

  @Option(names = "--attack", description = "Offline: links (the default), nodes or both.")
  String attack = "links";

  @Mixin NetworkOptions layout = new NetworkOptions();

  @Option(
      names = "--using",
      paramLabel = "ATTRIBUTE",
      description = "A link's time in the online game and its length in a baseline: metric.")
  @Nullable String using;

  @Option(names = "--solver", description = "fast (the default), or lp for the paper's programs.")
  String solver = "fast";

  @Option(names = "--out", paramLabel = "FILE", description = "Write a .json, .csv, .dot or .txt.")
  @Nullable Path out;

  @Mixin PageOption page = new PageOption();

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.TABLES);
  }

  @Override
  List<Path> files() {
    return List.of(path);
  }

  @Override
  Outcome process(Path file) {
    Optional<RouteFormat> format =
        Optional.ofNullable(out).map(name -> Arguments.format(name, RouteFormat.values()));
    Routing routing = routing(file);
    if (routing.unreachablePairs() > 0) {
      note("note: no route for " + Words.count(routing.unreachablePairs(), "pair"));
    }
    boolean summary = from == null && to == null && out == null && !json;
    if (!summary && out == null && routing.pairs() > MOST_PRINTED_PAIRS && !routing.isOneTable()) {
      throw new BadValue(
          Words.count(routing.pairs(), "pair") + " are too many to print",
          "write them with --out FILE.csv, or give --from or --to");
    }
    Timer progress = reportProgress(routing);
    try {
      if (summary) {
        PolicyComparison comparison = routing.compare();
        return new Outcome(
            "", Status.OK, Report.of(comparison), () -> new Pictures().comparison(comparison));
      }
      List<Table> printed = new ArrayList<>();
      if (out == null || routing.isOnePair()) {
        routing.forEach(true, printed::add);
      }
      List<Table> drawn = out == null ? printed : save(routing, printed, format.orElseThrow(), out);
      return new Outcome(
          "",
          Status.OK,
          Report.of(routing, printed),
          () -> new Pictures().tables(routing.network(), drawn));
    } catch (Uncertified e) {
      throw new NoVerdict(
          "the solver cannot certify its answer: "
              + e.getMessage()
              + (routing.method() == Method.LP ? ". Try --solver fast" : ""));
    } finally {
      progress.cancel();
    }
  }

  private Routing routing(Path file) {
    Policy chosen = Arguments.choose("--policy", "policy", policy, Policy.values());
    boolean lp = Arguments.choose("--solver", "solver", solver, Solver.values()) == Solver.LP;
    Method method =
        switch (chosen) {
          case OFFLINE, ONLINE -> lp ? Method.LP : Method.FAST;
          case ECMP -> Method.ECMP;
          case SHORTEST -> Method.SHORTEST;
        };
    if (chosen == Policy.OFFLINE && using != null) {
      throw new BadValue("the offline game counts hops, so --using would have no effect");
    } else if (lp && !method.isOptimal()) {
      throw new BadValue("a baseline solves no game, so --solver would have no effect");
    }
    boolean online = chosen == Policy.ONLINE || (!method.isOptimal() && penalty != null);
    GameParameters terms =
        GameParameters.of(
            online ? GameParameters.Kind.ONLINE : GameParameters.Kind.OFFLINE,
            Arguments.parse("--epsilon", epsilon, GameParameters::amount),
            Arguments.optional("--scan", scan, text -> Dimension.share(text).doubleValue()),
            Arguments.optional("--penalty", penalty, GameParameters::amount),
            Arguments.choose("--attack", "attack", attack, GameParameters.Scanned.values()),
            using == null
                ? Attribute.METRIC
                : Arguments.choose("--using", "attribute", using, Attribute.values()));
    NetworkFile read = network(file, layout);
    read.notes().forEach(text -> note("note: " + text));
    terms.noteOnTime().ifPresent(text -> note("note: " + text));
    Network network = read.network();
    return new Routing(
        network,
        terms,
        method,
        Arguments.optional("--from", from, network::find),
        Arguments.optional("--to", to, network::find));
  }

  /** Prints the solver's progress at regular intervals, until the returned timer is cancelled. */
  private Timer reportProgress(Routing routing) {
    long start = System.nanoTime();
    Timer timer = new Timer(true);
    TimerTask report =
        new TimerTask() {
          @Override
          public void run() {
            note(
                "route: %s of %s solved after %s s%s"
                    .formatted(
                        routing.pairsSolved(),
                        Words.count(routing.pairs(), "pair"),
                        Duration.ofNanos(System.nanoTime() - start).toSeconds(),
                        routing.method() == Method.LP
                            ? ". --solver fast gives the same value sooner"
                            : ""));
          }
        };
    long every = Progress.INTERVAL.toMillis();
    timer.schedule(report, every, every);
    return timer;
  }

  /** Writes the tables to a file. Returns the first few, for the HTML report to draw. */
  private List<Table> save(Routing routing, List<Table> solved, RouteFormat format, Path file) {
    List<Table> first = new ArrayList<>();
    Consumer<Table> keep =
        table -> {
          if (first.size() < Pictures.MOST_OVERLAYS) {
            first.add(table);
          }
        };
    Consumer<Consumer<Table>> tables =
        solved.isEmpty() ? each -> routing.forEach(format.needsJourneys(), each) : solved::forEach;
    Output.write(
        file,
        writer ->
            format.write(routing, each -> tables.accept(each.andThen(keep)), Output.into(writer)));
    note("note: wrote the tables for " + Words.count(routing.pairs(), "pair") + " to " + file);
    return first;
  }
}
