package hopcheck.cli;

import hopcheck.harness.Protocol;
import hopcheck.report.About;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.text.BadInput;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that reads scenarios. */
abstract class ScenarioCommand extends FileCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A scenario, or a folder for the .hop files under it.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Override a variable or a protocol setting.")
  Map<String, String> set = new LinkedHashMap<>();

  @Option(
      names = "--without",
      paramLabel = "CHECK",
      split = ",",
      description = "Switch a check off.")
  List<String> without = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "The seed for keys and random choices.")
  @Nullable Long seed;

  /** The options that can change a verdict, apart from --set, --without and --seed. */
  private static final Set<String> VERDICT_OPTIONS =
      Set.of(
          "--runs",
          "--timeout",
          "--unreduced",
          "--engine",
          "--max-hops",
          "--made-up-query",
          "--tla2tools");

  abstract Outcome process(Path file, ScenarioFile read);

  @Override
  List<Path> files() {
    return paths.stream().flatMap(path -> scenariosAt(path).stream()).toList();
  }

  @Override
  Outcome process(Path file) {
    ScenarioFile read = read(file, Source.read(file), firstSettings(), chosenSeed());
    read.scenario().inputs().forEach(this::protect);
    read.notes().forEach(text -> note(file, text));
    return process(file, read);
  }

  /** Returns settings to apply beside those of --set when a file is first read. */
  Map<String, String> firstSettings() {
    return Map.of();
  }

  ScenarioFile read(Path file, Source source, Map<String, String> more, OptionalLong chosenSeed) {
    Map<String, String> settings = new LinkedHashMap<>(set);
    settings.putAll(more);
    return ScenarioFile.read(
        source,
        file.resolveSibling(""),
        new Overrides(settings, without, chosenSeed),
        Protocol.registered());
  }

  About about(Scenario scenario, List<String> judged) {
    List<String> options = new ArrayList<>(new Overrides(set, without, chosenSeed()).options());
    for (OptionSpec option : commandLine().getParseResult().matchedOptions()) {
      if (VERDICT_OPTIONS.contains(option.longestName())) {
        String values = String.join(" ", option.originalStringValues());
        options.add(option.longestName() + (option.arity().max() == 0 ? "" : " " + values));
      }
    }
    return About.of(scenario, judged, options);
  }

  OptionalLong chosenSeed() {
    return seed == null ? OptionalLong.empty() : OptionalLong.of(seed);
  }

  void note(Path file, String text) {
    note((severalFiles() ? file + ": " : "") + "note: " + text);
  }

  /** Tells the user which parts of a scenario a search ignores. */
  void noteIgnoredParts(Path file, Scenario scenario) {
    Scenario searched = scenario.searched();
    if (scenario.protocol().parts().size() > 1) {
      note(file, "searching " + searched.vocabulary().name() + " alone");
    }
    if (!scenario.data().isEmpty()) {
      note(file, "only the scenario's own run has data, and the search has none");
    }
  }

  private static List<Path> scenariosAt(Path path) {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> tree = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> found =
          tree.filter(
                  file -> Words.lower(file.toString()).endsWith(".hop") && !Files.isDirectory(file))
              .sorted()
              .toList();
      if (found.isEmpty()) {
        throw new BadInput("error: there is no .hop file under " + path);
      }
      return found;
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput("error: cannot list " + path + ": " + e.getMessage());
    }
  }
}
