package hopcheck.cli;

import hopcheck.network.NodeId;
import hopcheck.report.LogFormat;
import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.result.LogEntry;
import hopcheck.result.RunResult;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.sim.Illustrator;
import hopcheck.sim.Run;
import hopcheck.sweep.Grid;
import hopcheck.sweep.Summary;
import hopcheck.sweep.Sweep;
import hopcheck.text.BadValue;
import hopcheck.trace.ItfWriter;
import hopcheck.trace.Recorder;
import hopcheck.trace.Trace;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Play scenarios in Java, with real cryptography.",
    footer = {
      "  hopcheck run examples/two-faced-relay.hop --report run.html",
      "  hopcheck run attack.hop --set variant=hardened",
      "  hopcheck run attack.hop --log-node A",
      "  hopcheck run scenarios/ --junit results.xml"
    })
final class RunCommand extends ScenarioCommand {
  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write the run in the Informal Trace Format.")
  @Nullable Path trace;

  @Option(
      names = "--log",
      description = "Print each event as it happens. With --json, one object for each.")
  boolean log;

  @Option(
      names = "--log-node",
      paramLabel = "NODE",
      description = "Log only this node's events. It may be given several times.")
  List<String> logNodes = new ArrayList<>();

  @Option(
      names = "--rank",
      paramLabel = "FIGURE",
      description = "The figure that ranks the places of 'adversary at any node'.")
  @Nullable String rank;

  @Mixin PageOption page = new PageOption();

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.TRACE);
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    if (!read.scenario().places().isEmpty()) {
      return rankPlaces(file, read.scenario());
    }
    if (rank != null) {
      throw new BadValue("--rank is for a scenario with 'adversary at any node'");
    }
    Scenario scenario =
        set.isEmpty()
            ? read.scenario()
            : Run.untilRejected(read.scenario(), text -> note(file, text));
    if (scenario.steps().isPresent()
        && scenario.adversaries().stream().anyMatch(a -> !a.rules().isEmpty())) {
      note(file, "playing the steps, and setting aside the adversaries' rules");
    }
    try {
      Optional<Consumer<LogEntry>> listener = logger(file, scenario);
      RunResult result = play(file, scenario, listener);
      if (listener.isPresent() && !json) {
        commandLine().getOut().println();
      }
      result.notes().forEach(text -> note(file, text));
      return new Outcome(
          scenario.title(),
          Status.of(result.ok()),
          Report.of(result).about(about(scenario, scenario.properties())),
          () ->
              new Pictures()
                  .run(
                      "Network",
                      scenario,
                      result,
                      Illustrator.draw(scenario, result.violations().keySet())));
    } catch (Run.Stuck e) {
      throw e.among(read.stepPlaces());
    }
  }

  /** Plays the scenario with the adversary at each possible node, and ranks the nodes by harm. */
  private Outcome rankPlaces(Path file, Scenario scenario) {
    if (trace != null || log || !logNodes.isEmpty()) {
      throw new BadValue("a trace or a log is of one run", "name the adversary's node");
    }
    List<String> figure =
        Stream.ofNullable(rank)
            .map(name -> Figure.named(name, scenario.protocol()).name())
            .toList();
    Sweep sweep =
        new Sweep(
            new Grid(Map.of(Grid.PLACE, scenario.places().stream().map(NodeId::text).toList()), 1),
            (settings, own) -> scenario,
            "");
    try (ProgressMeter meter = new ProgressMeter("run", commandLine().getErr())) {
      Summary summary =
          sweep.run(
              new Sweep.Shard(1, 1),
              Runtime.getRuntime().availableProcessors(),
              Optional.empty(),
              meter);
      summary.notes().forEach(text -> note(file, text));
      return new Outcome(
          scenario.title(),
          Status.of(summary.ok(), summary.failures().stream().findFirst()),
          Report.of(summary, figure, scenario.network()),
          () -> new Pictures().harm(summary, figure, scenario));
    }
  }

  private Optional<Consumer<LogEntry>> logger(Path file, Scenario scenario) {
    if (!log && logNodes.isEmpty()) {
      return Optional.empty();
    }
    Run.requireOneCase(scenario);
    Set<NodeId> chosen = new HashSet<>();
    try {
      logNodes.forEach(name -> chosen.add(scenario.network().find(name)));
    } catch (BadValue e) {
      throw e.in("--log-node");
    }
    PrintWriter out = commandLine().getOut();
    return Optional.of(
        entry -> {
          if (chosen.isEmpty() || entry.node().filter(chosen::contains).isPresent()) {
            out.println(
                json ? LogFormat.json(entry).put("file", file.toString()) : LogFormat.text(entry));
          }
        });
  }

  private RunResult play(Path file, Scenario scenario, Optional<Consumer<LogEntry>> listener) {
    if (trace == null) {
      return Run.play(scenario, run -> {}, listener);
    }
    List<Trace.State> states = new ArrayList<>();
    Consumer<Trace.State> limit = ItfWriter.limit();
    RunResult result =
        Run.play(
            scenario,
            run -> {
              Recorder.attach(run, scenario, states);
              limit.accept(states.get(0));
              run.observe(taken -> limit.accept(states.get(states.size() - 1)));
            },
            listener);
    ItfWriter.write(new Trace(states), scenario, trace);
    long discoveries =
        states.stream()
            .map(Trace.State::step)
            .filter(step -> step.get("action").toString().equals("discover"))
            .count();
    if (discoveries > scenario.discoveries().size()) {
      note(
          file,
          "the data has started discoveries that the timeline lacks, so 'conform --trace' cannot follow this trace");
    }
    return result;
  }
}
