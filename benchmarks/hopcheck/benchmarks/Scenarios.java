package hopcheck.benchmarks;

import hopcheck.harness.Protocol;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.text.Source;
import java.nio.file.Path;

/** Reads a benchmark's input. */
final class Scenarios {
  private Scenarios() {}

  static Scenario read(String text) {
    return ScenarioFile.read(
            new Source("benchmark.hop", text), Path.of(""), Overrides.NONE, Protocol.registered())
        .scenario();
  }
}
