package hopcheck.cli;

import hopcheck.report.About;
import hopcheck.report.Report;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.search.Fuzzer;
import hopcheck.text.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "fuzz",
    description = "Search at random in Java, on networks too large for TLC.",
    footer = {"  hopcheck fuzz large.hop --runs 10000 --attack attack.hop"})
final class FuzzCommand extends ScenarioCommand {
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(10);

  @Option(names = "--runs", paramLabel = "N", description = "The most random runs (default: 2000).")
  int runs = 2000;

  @Option(
      names = "--attack",
      paramLabel = "FILE",
      description = "Save the first attack as a scenario.")
  @Nullable Path attack;

  private long lastProgress = System.nanoTime();

  @Override
  Stream<Optional<OutputFile>> ownOutputs() {
    return Stream.of(OutputFile.attack(attack));
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Scenario scenario = read.scenario();
    int most = positive("--runs", runs, Integer.MAX_VALUE);
    List<String> judged = scenario.judgedProperties();
    if (scenario.isScripted()) {
      note(
          file,
          "setting aside the adversaries' "
              + (scenario.steps().isPresent() ? "steps" : "rules")
              + ", and drawing on every move within their powers");
    }
    noteWhatIsSetAside(file, scenario, judged);
    About about = about(scenario, judged);
    AttackFeed feed = new AttackFeed(this, file, scenario.title(), about, attack, null);
    Fuzzer.Result result = Fuzzer.search(scenario, judged, most, this::progress, feed);
    return new Outcome(
        scenario.title(),
        Status.of(result.ok()).worse(feed.finish()),
        Report.of(result).about(about));
  }

  private void progress(int done) {
    if (System.nanoTime() - lastProgress > PROGRESS_INTERVAL.toNanos()) {
      lastProgress = System.nanoTime();
      note("fuzz: " + done + " of " + Words.count(runs, "run"));
    }
  }
}
