package hopcheck.cli;

import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.sim.Illustrator;
import hopcheck.sim.Run;
import hopcheck.trace.ItfWriter;
import java.nio.file.Path;
import java.util.List;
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
      "  hopcheck run scenarios/ --junit results.xml"
    })
final class RunCommand extends ScenarioCommand {
  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write the run in the Informal Trace Format.")
  @Nullable Path trace;

  @Mixin PageOption page = new PageOption();

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.TRACE);
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario();
    if (scenario.steps().isPresent()
        && scenario.adversaries().stream().anyMatch(a -> !a.rules().isEmpty())) {
      note(file, "playing the steps, and setting aside the adversaries' rules");
    }
    try {
      RunResult result = play(scenario);
      result.notes().forEach(text -> note(file, text));
      return new Outcome(
          scenario.title(),
          Status.of(result.ok()),
          Report.of(result).about(about(scenario, scenario.properties())),
          () -> new Pictures().run("Network", scenario, result, Illustrator.draw(scenario)));
    } catch (Run.Stuck e) {
      throw e.among(read.stepPlaces());
    }
  }

  private RunResult play(Scenario scenario) {
    if (trace == null) {
      return Run.play(scenario);
    }
    Run.Traced traced = Run.trace(scenario);
    ItfWriter.write(traced.trace(), scenario, trace);
    return traced.result();
  }
}
