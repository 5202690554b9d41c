package hopcheck.cli;

import hopcheck.report.About;
import hopcheck.report.Report;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.search.Fuzzer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "fuzz",
    description = "Search at random in Java, on networks too large for TLC.",
    footer = {"  hopcheck fuzz large.hop --runs 10000 --attack attack.hop"})
final class FuzzCommand extends ScenarioCommand {

  @Option(names = "--runs", paramLabel = "N", description = "The most random runs (default: 2000).")
  int runs = Fuzzer.DEFAULT_RUNS;

  @Option(
      names = "--attack",
      paramLabel = "FILE",
      description = "Save the first attack as a scenario.")
  @Nullable Path attack;

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.ATTACK);
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario().withRoutesForbidden();
    int most = Arguments.positive("--runs", runs, Integer.MAX_VALUE);
    List<String> judged = scenario.judgedProperties();
    if (scenario.isScripted()) {
      note(
          file,
          "setting aside the adversaries' "
              + (scenario.steps().isPresent() ? "steps" : "rules")
              + ", and drawing on every move within their powers");
    }
    noteIgnoredParts(file, scenario);
    About about = about(scenario, judged);
    AttackReporter reporter = new AttackReporter(this, file, scenario.title(), about);
    ProgressMeter meter = new ProgressMeter("fuzz", commandLine().getErr());
    Fuzzer.Result result =
        Fuzzer.search(scenario, judged, most, done -> meter.printLineIfDue(done, most), reporter);
    return new Outcome(
        scenario.title(),
        (result.refuted() ? Status.NOT_MET : Status.of(true, result.noVerdict()))
            .worse(reporter.finish()),
        Report.of(result).about(about));
  }
}
