package hopcheck.cli;

import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.scenario.Topology;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.sim.Storyboard;
import hopcheck.text.BadInput;
import hopcheck.text.Words;
import hopcheck.tla.CheckResult;
import hopcheck.tla.Checker;
import hopcheck.tla.Lobby;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Have TLC try everything that the adversaries can do within their bounds.",
    footer = {
      "  hopcheck check examples/two-faced-relay.hop --attack attack.hop",
      "  hopcheck check large.hop --timeout 8h --checkpoint saved/",
      "  hopcheck check large.hop --timeout 8h --serve --listen 10.0.0.5"
    })
final class CheckCommand extends ScenarioCommand {
  @Mixin TlcArguments tlc = new TlcArguments();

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

  @Option(names = "--keep", paramLabel = "DIR", description = "Keep a model that stock TLC runs.")
  @Nullable Path keep;

  @Option(names = "--unreduced", description = "Explore every interleaving, which is far slower.")
  boolean unreduced;

  @Mixin PageOption page = new PageOption();

  @Option(names = "--serve", description = "Have 'hopcheck worker' processes explore the states.")
  boolean serve;

  @Option(
      names = "--listen",
      paramLabel = "HOST[:PORT]",
      description =
          "Where --serve listens, with no authentication (default: " + Addresses.DEFAULT + ").")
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

  private Optional<Lobby> lobby = Optional.empty();

  @Override
  public Integer call() {
    if (listen != null && !serve) {
      throw new BadInput("error: --listen goes with --serve");
    } else if (interval != null && checkpoint == null) {
      throw new BadInput("error: --checkpoint-every goes with --checkpoint");
    } else if (serve && tlc.workers != null) {
      throw new BadInput("error: with --serve, give --workers to each 'hopcheck worker'");
    } else if (!serve) {
      return super.call();
    }
    try (Lobby open =
        new Lobby(
            Addresses.parse("--listen", Objects.requireNonNullElse(listen, Addresses.DEFAULT)),
            this::note)) {
      lobby = Optional.of(open);
      return super.call();
    }
  }

  @Override
  Optional<Path> page() {
    return Optional.ofNullable(page.file);
  }

  @Override
  Stream<Optional<OutputFile>> ownOutputs() {
    return Stream.of(OutputFile.attack(attack), OutputFile.trace(trace));
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario();
    TlcOptions options =
        tlc.options(this::note)
            .with(
                lobby,
                Optional.ofNullable(checkpoint)
                    .map(
                        folder ->
                            new TlcOptions.Checkpoints(
                                folder,
                                TlcArguments.duration(
                                    "--checkpoint-every",
                                    Objects.requireNonNullElse(interval, "10min")))));
    noteWhatIsSetAside(file, scenario, true);
    Checker checker = new Checker(scenario, scenario.judgedProperties(), !unreduced);
    if (keep != null) {
      checker.keep(
          severalFiles()
              ? keep.resolve(
                  file.normalize().toString().replaceAll("\\.hop$", "").replaceAll("[/\\\\:]", "_"))
              : keep);
    }
    CheckResult result = checker.check(options);
    Status status =
        Status.of(result.ok(), result.noVerdict())
            .worse(save(file, result.attacks(), attack, trace));
    return new Outcome(
        scenario.title(), status, Report.of(result), () -> pictures(scenario, result));
  }

  private static Pictures pictures(Scenario scenario, CheckResult result) {
    Pictures pictures = new Pictures();
    for (Attack attack : result.attacks()) {
      String title =
          "Attack on "
              + Words.list(attack.violations().keySet(), "and")
              + attack.setting().map(", "::concat).orElse("");
      pictures.run(
          title, attack.script(), Run.play(attack.script()), Storyboard.of(attack.script()));
    }
    return result.attacks().isEmpty() && !(scenario.topology() instanceof Topology.Every)
        ? pictures.network(scenario)
        : pictures;
  }
}
