package hopcheck.cli;

import hopcheck.report.About;
import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.result.NoVerdict;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.scenario.Topology;
import hopcheck.search.CheckResult;
import hopcheck.search.Checker;
import hopcheck.search.Engine;
import hopcheck.search.Trials;
import hopcheck.sim.Attack;
import hopcheck.sim.Illustrator;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.Words;
import hopcheck.tla.TlcOptions;
import hopcheck.tla.WorkerCoordinator;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description =
        "Play the script and random runs, then have the solver or TLC try all that is within the bounds.",
    footer = {
      "  hopcheck check examples/two-faced-relay.hop --attack attack.hop",
      "  hopcheck check large.hop --timeout 8h --checkpoint saved/",
      "  hopcheck check large.hop --timeout 8h --serve --listen 10.0.0.5"
    })
final class CheckCommand extends ScenarioCommand {
  @Mixin TlcArguments tlc = new TlcArguments();
  @Mixin EngineArguments engines = new EngineArguments();

  @Option(
      names = "--attack",
      paramLabel = "FILE",
      description = "Save the first attack as a scenario.")
  @Nullable Path attack;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Save the first attack in the Informal Trace Format.")
  @Nullable Path trace;

  @Option(
      names = "--keep",
      paramLabel = "DIR",
      description = "Keep a model that stock TLC runs, and the solver's formula as SMT-LIB.")
  @Nullable Path keep;

  @Option(names = "--unreduced", description = "Explore every interleaving, which is far slower.")
  boolean unreduced;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Random runs before the search (default: up to 500, by the network's size).")
  @Nullable Integer runs;

  @Mixin PageOption page = new PageOption();

  @Option(names = "--serve", description = "Have 'hopcheck worker' processes explore the states.")
  boolean serve;

  @Option(
      names = "--listen",
      paramLabel = "HOST[:PORT]",
      description =
          "Where --serve listens, with no authentication (default: "
              + Arguments.DEFAULT_ADDRESS
              + ").")
  @Nullable String listen;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      description = "Save the search here, and resume it from here.")
  @Nullable Path checkpoint;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "TIME",
      description = "How often to save it, beside at the time limit (default: 10min).")
  @Nullable String interval;

  private Optional<WorkerCoordinator> coordinator = Optional.empty();

  @Override
  public Integer call() {
    if (listen != null && !serve) {
      throw new BadInput("error: --listen goes with --serve");
    } else if (interval != null && checkpoint == null) {
      throw new BadInput("error: --checkpoint-every goes with --checkpoint");
    } else if (serve && tlc.workers != null) {
      throw new BadInput("error: with --serve, give --workers to each 'hopcheck worker'");
    } else if (runs != null && runs < 0) {
      throw new BadInput("error: --runs is 0 or more, found " + runs);
    } else if (engines.engines().forced().equals(Optional.of(Engine.Kind.SMT))
        && (serve || unreduced || checkpoint != null)) {
      throw new BadInput(
          "error: --unreduced, --serve and --checkpoint are for TLC's search, which --engine smt leaves out");
    } else if (!serve) {
      return super.call();
    }
    tlc.options(this::note).requireDistributed();
    try (WorkerCoordinator open =
        new WorkerCoordinator(
            Arguments.address(
                "--listen", Objects.requireNonNullElse(listen, Arguments.DEFAULT_ADDRESS)),
            this::note)) {
      coordinator = Optional.of(open);
      return super.call();
    }
  }

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.ATTACK, OutputKind.TRACE);
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario().withRoutesForbidden();
    TlcOptions options =
        tlc.options(this::note)
            .with(coordinator, Optional.ofNullable(checkpoint).map(this::checkpoints));
    List<String> judged = scenario.reportedProperties();
    noteIgnoredParts(file, scenario);
    Checker checker = new Checker(scenario, judged, !unreduced, engines.engines());
    Status kept = keep == null ? Status.OK : keep(file, keep, checker, options);
    About about = about(scenario, judged);
    AttackReporter reporter = new AttackReporter(this, file, scenario.title(), about);
    CheckResult result =
        checker.check(options, runs == null ? Trials.defaultRuns(scenario) : runs, reporter);
    Status status = result.refuted() ? Status.NOT_MET : Status.of(result.ok(), result.noVerdict());
    return new Outcome(
        scenario.title(),
        status.worse(kept).worse(reporter.finish()),
        Report.of(result).about(about),
        () -> pictures(scenario, result));
  }

  /** Saves the model for --keep. If there is none, it notes that and lets the check go on. */
  private Status keep(Path file, Path folder, Checker checker, TlcOptions options) {
    String name = file.normalize().toString().replaceAll("\\.hop$", "").replaceAll("[/\\\\:]", "_");
    try {
      checker.keep(severalFiles() ? folder.resolve(name) : folder, options);
      return Status.OK;
    } catch (NoVerdict e) {
      note(file, "there is no model to keep: " + e.getMessage());
      return Status.NO_VERDICT;
    }
  }

  private TlcOptions.Checkpoints checkpoints(Path folder) {
    String every = Objects.requireNonNullElse(interval, "10min");
    return new TlcOptions.Checkpoints(folder, Arguments.duration("--checkpoint-every", every));
  }

  private static Pictures pictures(Scenario scenario, CheckResult result) {
    Pictures pictures = new Pictures();
    for (Attack attack : result.attacks()) {
      String title =
          "Attack on "
              + Words.list(attack.violations().keySet(), "and")
              + attack.setting().map(", "::concat).orElse("");
      pictures.run(
          title,
          attack.script(),
          Run.play(attack.script()),
          Illustrator.draw(attack.script(), attack.violations().keySet()));
    }
    return result.attacks().isEmpty() && !(scenario.topology() instanceof Topology.Every)
        ? pictures.network(scenario)
        : pictures;
  }
}
