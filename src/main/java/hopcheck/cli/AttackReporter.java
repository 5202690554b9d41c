package hopcheck.cli;

import hopcheck.report.About;
import hopcheck.report.Report;
import hopcheck.scenario.Printer;
import hopcheck.sim.Attack;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import hopcheck.text.Words;
import hopcheck.trace.ItfWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Shows each attack as soon as it is found, and saves the first, as a search can go on for hours.
 */
final class AttackReporter implements Consumer<Attack> {
  private final ScenarioCommand command;
  private final Path file;
  private final String title;
  private final List<String> lines;

  private boolean first = true;
  private Status status = Status.OK;

  AttackReporter(ScenarioCommand command, Path file, String title, About about) {
    this.command = command;
    this.file = file;
    this.title = title;
    this.lines = new ArrayList<>(about.lines());
  }

  @Override
  public void accept(Attack attack) {
    if (first) {
      first = false;
      save(attack);
    }
    if (command.json) {
      // Standard output is reserved for the JSON object.
      Report.of(attack).forEach(command::note);
    } else {
      lines.add("");
      lines.addAll(Report.of(attack));
      command.show(file, title, lines);
    }
  }

  /** Tells the user if there was nothing to save. Returns BAD_INPUT if saving failed. */
  Status finish() {
    if (first && command.ownOutputs().stream().anyMatch(kind -> command.output(kind).isPresent())) {
      command.note(file, "there is no attack to save");
    }
    return status;
  }

  /** Saves an attack. A failure is only noted, so that a long search still reports its result. */
  private void save(Attack attack) {
    try {
      command.output(OutputKind.ATTACK).ifPresent(script -> saveScript(attack, script));
      command
          .output(OutputKind.TRACE)
          .ifPresent(
              trace -> ItfWriter.write(Run.trace(attack.script()).trace(), attack.script(), trace));
    } catch (BadInput | BadValue e) {
      command.note(
          String.valueOf((e instanceof BadValue value ? value.in("--trace") : e).getMessage()));
      status = Status.BAD_INPUT;
    }
  }

  private void saveScript(Attack attack, Path script) {
    Output.write(script, new Printer(attack.script()).print(Output.folderOf(script)));
    String properties = Words.list(attack.violations().keySet(), "and");
    command.note(file, "saved the attack on " + properties + " as " + script);
  }
}
