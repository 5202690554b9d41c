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
import org.jspecify.annotations.Nullable;

/**
 * Shows each attack as soon as it is found, and saves the first, as a search can go on for hours.
 */
final class AttackFeed implements Consumer<Attack> {
  private final ScenarioCommand command;
  private final Path file;
  private final String title;
  private final List<String> lines;
  private final @Nullable Path script;
  private final @Nullable Path trace;
  private boolean first = true;
  private Status status = Status.OK;

  AttackFeed(
      ScenarioCommand command,
      Path file,
      String title,
      About about,
      @Nullable Path script,
      @Nullable Path trace) {
    this.command = command;
    this.file = file;
    this.title = title;
    this.lines = new ArrayList<>(about.lines());
    this.script = script;
    this.trace = trace;
  }

  @Override
  public void accept(Attack attack) {
    if (first) {
      first = false;
      save(attack);
    }
    if (command.json) {
      // Standard output is for the one object.
      Report.of(attack).forEach(command::note);
    } else {
      lines.add("");
      lines.addAll(Report.of(attack));
      command.show(file, title, lines);
    }
  }

  /** How the saving went. */
  Status finish() {
    if (first && (script != null || trace != null)) {
      command.note(file, "there is no attack to save");
    }
    return status;
  }

  /** A failure must not cost the result of a long search. */
  private void save(Attack attack) {
    try {
      if (script != null) {
        Output.write(script, new Printer(attack.script()).print(Output.folderOf(script)));
        command.note(
            file,
            "saved the attack on "
                + Words.list(attack.violations().keySet(), "and")
                + " as "
                + script);
      }
      if (trace != null) {
        ItfWriter.write(Run.trace(attack.script()).trace(), attack.script(), trace);
      }
    } catch (BadInput | BadValue e) {
      command.note(
          String.valueOf((e instanceof BadValue value ? value.in("--trace") : e).getMessage()));
      status = Status.BAD_INPUT;
    }
  }
}
