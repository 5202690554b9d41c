package hopcheck.api;

import hopcheck.report.Report;
import hopcheck.scenario.Printer;
import java.nio.file.Path;
import java.util.Map;

/** A run that violates one or more properties, confirmed on the protocol's Java code. */
public final class Attack {
  private final hopcheck.sim.Attack found;

  Attack(hopcheck.sim.Attack found) {
    this.found = found;
  }

  /** For each property that the attack violates, the reason in words. */
  public Map<String, String> violations() {
    return Hopcheck.converted(found.violations(), name -> name, why -> why);
  }

  /**
   * The attack as the text of a .hop file that expects these violations, as {@code --attack} saves
   * it. If it names a network file, the path is relative to the working directory.
   */
  public String script() {
    return new Printer(found.script()).print(Path.of(""));
  }

  /** The {@link #script} as a scenario, whose {@link Hopcheck#run} plays the attack again. */
  public Hopcheck scenario() {
    return Hopcheck.parse(script());
  }

  /** The attack in numbered sentences, as the command line prints it. */
  @Override
  public String toString() {
    return String.join("\n", Report.of(found));
  }
}
