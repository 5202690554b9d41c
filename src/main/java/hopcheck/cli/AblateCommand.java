package hopcheck.cli;

import hopcheck.report.Report;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.search.Ablation;
import hopcheck.tla.TlcOptions;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "ablate",
    description = "Switch off one check at a time, and show the attack that it stops.",
    footer = {"  hopcheck ablate examples/ablate.hop"})
final class AblateCommand extends ScenarioCommand {
  @Mixin TlcArguments tlc = new TlcArguments();
  @Mixin EngineArguments engines = new EngineArguments();

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario().withRoutesForbidden();
    TlcOptions options = tlc.options(this::note);
    noteIgnoredParts(file, scenario);
    Ablation result = Ablation.of(scenario, options, engines.engines());
    return new Outcome(
        scenario.title(),
        Status.of(result.ok(), result.noVerdict()),
        Report.of(result).about(about(scenario, scenario.judgedProperties())));
  }
}
