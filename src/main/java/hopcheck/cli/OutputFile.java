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
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import hopcheck.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file that an option names for writing. A forgotten name makes an option take the next argument,
 * as in {@code --trace *.hop}, so a file is replaced only if it is an earlier output of that kind.
 *
 * @param noun what the option writes, with its article
 * @param isEarlier judges the start of a file that is there already
 */
record OutputFile(String option, Path path, String noun, Predicate<String> isEarlier) {
  private static final int HEAD_BYTES = 65_536;

  static Optional<OutputFile> trace(@Nullable Path path) {
    return of(
        "--trace",
        path,
        "a trace",
        starts("\\{\"#meta\":\\{\"format\":\"ITF\",\"source\":\"hopcheck\""));
  }

  static Optional<OutputFile> attack(@Nullable Path path) {
    return Optional.ofNullable(path)
        .flatMap(file -> of("--attack", file, "a saved attack", head -> isSavedAttack(file)));
  }

  static Optional<OutputFile> junit(@Nullable Path path) {
    return of("--junit", path, "a JUnit report", starts("<\\?xml.*\n<testsuites name=\"hopcheck "));
  }

  static Optional<OutputFile> page(@Nullable Path path) {
    return of(
        "--report", path, "a report", starts("(?s)<!DOCTYPE html>.* - hopcheck \\w+</title>"));
  }

  static Optional<OutputFile> network(@Nullable Path path) {
    return Optional.ofNullable(path)
        .flatMap(
            file ->
                of(
                    "--out",
                    file,
                    "a converted network",
                    head -> NetworkFormat.isOwn(head) || isPrintedNetwork(file)));
  }

  static Optional<OutputFile> tables(@Nullable Path path) {
    return of("--out", path, "a routing table", RouteFormat::isOwn);
  }

  /** A sweep reads its file to resume from it, and refuses any other with a better message. */
  static Optional<OutputFile> sweep(@Nullable Path path) {
    return of("--out", path, "a sweep", head -> true);
  }

  /** Fails now if writing would fail, or would destroy something. */
  void check() {
    Output.probe(path);
    String head = head();
    if (!head.isEmpty() && !isEarlier.test(head)) {
      throw new BadInput(
          "error: %s would replace %s, which is not %s as hopcheck writes it\n  hint: choose another name, or delete that file first"
              .formatted(option, path, noun));
    }
  }

  private String head() {
    if (!Files.exists(path)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(HEAD_BYTES), UTF_8);
    } catch (IOException e) {
      throw new BadInput("error: cannot read " + path + ": " + Output.reason(e));
    }
  }

  private static Optional<OutputFile> of(
      String option, @Nullable Path path, String noun, Predicate<String> isEarlier) {
    return Optional.ofNullable(path).map(file -> new OutputFile(option, file, noun, isEarlier));
  }

  private static Predicate<String> starts(String pattern) {
    return head -> Pattern.compile(pattern).matcher(head).lookingAt();
  }

  private static boolean isPrintedNetwork(Path file) {
    try {
      Source source = Source.read(file);
      StringBuilder printed = new StringBuilder();
      NetworkFormat.HOP.write(
          ScenarioFile.network(source, Output.folderOf(file)).network(), printed::append);
      return printed.toString().equals(source.text());
    } catch (BadInput | BadValue e) {
      return false;
    }
  }

  /** An attack is a scenario too. It differs from a user's in being exactly what Printer prints. */
  private static boolean isSavedAttack(Path file) {
    try {
      Source source = Source.read(file);
      Path folder = Output.folderOf(file);
      Scenario saved =
          ScenarioFile.read(source, folder, Overrides.NONE, Protocol.registered()).scenario();
      return !saved.expectations().isEmpty()
          && saved.expectations().stream()
              .allMatch(e -> e instanceof Expectation.Verdict verdict && !verdict.holds())
          && new Printer(saved).print(folder).equals(source.text());
    } catch (BadInput | BadValue e) {
      return false;
    }
  }
}
