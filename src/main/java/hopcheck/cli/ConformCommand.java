package hopcheck.cli;

import hopcheck.report.About;
import hopcheck.report.Report;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.search.ConformResult;
import hopcheck.search.Conformance;
import hopcheck.text.BadValue;
import hopcheck.text.Source;
import hopcheck.text.Words;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.ItfReader;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "conform",
    description = "Check that the Java and the model agree, in both directions.",
    footer = {
      "  hopcheck conform examples/ablate.hop --runs 50",
      "  hopcheck conform scenario.hop --trace mine.itf.json"
    })
final class ConformCommand extends ScenarioCommand {
  private static final int DEFAULT_RUNS = 100;
  private static final int MOST_RUNS = 20_000;

  @Mixin TlcArguments tlc = new TlcArguments();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Random traces in each direction (default: 100).")
  @Nullable Integer runs;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Validate this trace, from any implementation, instead.")
  @Nullable Path trace;

  @Override
  boolean needsOneFile() {
    return trace != null;
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario();
    TlcOptions options = tlc.options(this::note);
    About about = about(scenario, scenario.properties());
    if (trace != null) {
      protect(trace);
      if (runs != null || scenario.isFamily()) {
        throw new BadValue(
            "--trace validates one trace against one case",
            "leave out --runs, and name one network and each adversary's node");
      }
      ConformResult result =
          new Conformance(scenario, options).validate(ItfReader.read(Source.read(trace), scenario));
      return new Outcome(scenario.title(), Status.of(result.ok()), Report.of(result).about(about));
    }
    int count = Arguments.positive("--runs", runs == null ? DEFAULT_RUNS : runs, MOST_RUNS);
    noteIgnoredParts(file, scenario);
    if (!scenario.expectations().isEmpty()) {
      note(
          file,
          "leaving " + Words.count(scenario.expectations().size(), "expectation") + " to 'run'");
    }
    ConformResult result = new Conformance(scenario, options).withSolver().random(count);
    return new Outcome(
        scenario.title(),
        result.ok() ? Status.OK : Status.NO_VERDICT,
        Report.of(result).about(about));
  }
}
