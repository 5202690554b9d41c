package hopcheck.cli;

import hopcheck.report.Report;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.tla.CheckResult;
import hopcheck.tla.Checker;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Have TLC try everything that the adversaries can do within their bounds.")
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

  @Override
  Stream<@Nullable Path> singleFileOptions() {
    return Stream.of(attack, trace);
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario();
    TlcOptions options = tlc.options(this::note);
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
    return new Outcome(scenario.title(), status, Report.of(result));
  }
}
