package hopcheck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.harness.Protocol;
import hopcheck.report.NetworkFormat;
import hopcheck.report.RouteFormat;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.scenario.ScenarioMigration;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import hopcheck.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * The kinds of file that options write. If a user forgets the file name, the option takes the next
 * argument, as in {@code --trace *.hop}. So a file is replaced only if it is an earlier output of
 * the same kind.
 */
enum OutputKind {
  ATTACK("--attack", "a saved attack"),
  TRACE("--trace", "a trace"),
  NETWORK("--out", "a converted network"),
  TABLES("--out", "a routing table"),
  SWEEP("--out", "a sweep"),
  JUNIT("--junit", "a JUnit report"),
  PAGE("--report", "a report");

  private static final int HEAD_BYTES = 65_536;

  final String option;
  private final String noun;

  OutputKind(String option, String noun) {
    this.option = option;
    this.noun = noun;
  }

  /** Fails now if writing the file would fail, or would destroy a user's work. */
  void check(Path file) {
    Output.probe(file);
    String head = head(file);
    if (!head.isEmpty() && !isEarlierOutput(file, head)) {
      throw new BadInput(
          "error: %s would replace %s, which is not %s as hopcheck writes it\n  hint: choose another name, or delete that file first"
              .formatted(option, file, noun));
    }
  }

  private boolean isEarlierOutput(Path file, String head) {
    try {
      return switch (this) {
        case ATTACK -> isSavedAttack(Source.read(file), Output.folderOf(file));
        case TRACE -> head.startsWith("{\"#meta\":{\"format\":\"ITF\",\"source\":\"hopcheck\"");
        case NETWORK ->
            NetworkFormat.isOwn(head) || isPrintedNetwork(Source.read(file), Output.folderOf(file));
        case TABLES -> RouteFormat.isOwn(head);
        // A sweep reads its file to resume from it, and refuses a foreign one with a better
        // message.
        case SWEEP -> true;
        case JUNIT -> head.matches("<\\?xml.*\n<testsuites name=\"hopcheck (?s).*");
        case PAGE -> head.matches("(?s)<!DOCTYPE html>.* - hopcheck \\w+</title>.*");
      };
    } catch (BadInput | BadValue e) {
      return false;
    }
  }

  private static String head(Path path) {
    if (!Files.exists(path)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(HEAD_BYTES), UTF_8);
    } catch (IOException e) {
      throw new BadInput("error: cannot read " + path + ": " + Output.reason(e));
    }
  }

  private static boolean isPrintedNetwork(Source source, Path folder) {
    StringBuilder printed = new StringBuilder();
    NetworkFormat.HOP.write(ScenarioFile.network(source, folder).network(), printed::append);
    return printed.toString().equals(source.text());
  }

  /**
   * Whether a scenario file is a saved attack. Unlike a file that a user wrote, one of those is
   * exactly what Printer prints.
   */
  private static boolean isSavedAttack(Source source, Path folder) {
    Scenario saved =
        ScenarioFile.read(source, folder, Overrides.NONE, Protocol.registered()).scenario();

    return !saved.expectations().isEmpty()
        && saved.expectations().stream()
            .allMatch(
                e ->
                    e instanceof Expectation.OfProperty verdict
                        ? !verdict.holds()
                        : saved.steps().isPresent())
        && Stream.of(saved, ScenarioMigration.withoutDefaults(saved))
            .anyMatch(form -> new Printer(form).print(folder).equals(source.text()));
  }
}
