package hopcheck.cli;

import hopcheck.network.Attributes;
import hopcheck.network.file.NetworkFile;
import hopcheck.report.FileResult;
import hopcheck.report.HtmlPage;
import hopcheck.report.JUnitXml;
import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.result.NoVerdict;
import hopcheck.scenario.BadExpression;
import hopcheck.scenario.Overrides;
import hopcheck.scenario.ScenarioFile;
import hopcheck.text.BadInput;
import hopcheck.text.BadValue;
import hopcheck.text.Output;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that gives one result for each of its files, and goes on after a bad one. */
abstract class FileCommand implements Callable<Integer> {
  /** The result for one file. The title is empty if the file has none. */
  record Outcome(String title, Status status, Report report, Supplier<Pictures> pictures) {
    Outcome(String title, Status status, Report report) {
      this(title, status, report, Pictures::new);
    }
  }

  @Spec @Nullable CommandSpec spec;

  @Option(names = "--json", description = "Print one JSON object for each file, one on each line.")
  boolean json;

  @Option(
      names = "--junit",
      paramLabel = "FILE.xml",
      description = "Also write the results as JUnit XML.")
  @Nullable Path junit;

  /** The output files that the command line names. */
  private final Map<OutputKind, Path> outputs = new EnumMap<>(OutputKind.class);

  private boolean severalFiles;
  private boolean printedAny;

  /** How many lines of the current file's report have been printed already. */
  private int shown;

  abstract List<Path> files();

  abstract Outcome process(Path file);

  /**
   * The command's outputs other than the JUnit and HTML reports. Each needs a single input file.
   */
  List<OutputKind> ownOutputs() {
    return List.of();
  }

  /** Whether an option was given that makes sense for a single input only. */
  boolean needsOneFile() {
    return ownOutputs().stream().anyMatch(outputs::containsKey);
  }

  Optional<Path> output(OutputKind kind) {
    return Optional.ofNullable(outputs.get(kind));
  }

  @Override
  public Integer call() {
    List<Path> files = files();
    severalFiles = files.size() > 1;
    findOutputs();
    refuseClashes(files);
    Status status = Status.OK;
    List<FileResult> results = new ArrayList<>();
    for (Path file : files) {
      long start = System.nanoTime();
      shown = 0;
      Outcome outcome = attempt(file);
      status = status.worse(outcome.status());
      print(file, outcome);
      if (junit != null || outputs.containsKey(OutputKind.PAGE)) {
        results.add(
            new FileResult(
                file.toString(),
                outcome.title(),
                outcome.status().code,
                Duration.ofNanos(System.nanoTime() - start),
                outcome.report(),
                outcome.pictures()));
      }
    }
    String command = commandLine().getCommandName();
    return status
        .worse(write(OutputKind.JUNIT, out -> JUnitXml.write(command, results, out)))
        .worse(write(OutputKind.PAGE, out -> HtmlPage.write(command, results, out)))
        .code;
  }

  void note(String text) {
    commandLine().getErr().println(text);
  }

  CommandLine commandLine() {
    return Objects.requireNonNull(spec).commandLine();
  }

  /** Ends the command if one of its output files is this input. */
  void protect(Path input) {
    if (outputPaths().contains(Output.real(input))) {
      throw new OverwritesInput(
          "error: an option would write over the input " + input + "\n  hint: choose another name");
    }
  }

  /** The options of the commands that take a network file. */
  static final class NetworkOptions {
    @Option(
        names = "--directed",
        description = "Take links as one-way, where the file does not say.")
    boolean directed;

    @Option(
        names = "--ends",
        arity = "2",
        paramLabel = "HEADING",
        description = "The two columns of a table that hold a link's ends.")
    List<String> ends = new ArrayList<>();
  }

  /** Reads a network file, or the network of a scenario. */
  NetworkFile network(Path file, NetworkOptions layout) {
    boolean given = layout.directed || !layout.ends.isEmpty();
    if (given && ScenarioFile.isScenario(file)) {
      throw new BadValue(
          (layout.directed ? "--directed" : "--ends") + " is for a network file",
          "in a scenario, write: network from \"FILE\" "
              + (layout.directed ? "directed" : "ends \"A\", \"B\""));
    }
    return given
        ? NetworkFile.read(Source.read(file), Attributes.NONE, layout.directed, layout.ends)
        : ScenarioFile.networkOf(file, Source.read(file), Overrides.NONE, this::protect);
  }

  private void findOutputs() {
    Set<OutputKind> kinds = EnumSet.of(OutputKind.JUNIT, OutputKind.PAGE);
    kinds.addAll(ownOutputs());
    for (OutputKind kind : kinds) {
      Optional.ofNullable(commandLine().getParseResult().matchedOption(kind.option))
          .ifPresent(option -> outputs.put(kind, option.getValue()));
    }
  }

  private Set<Path> outputPaths() {
    return outputs.values().stream().map(Output::real).collect(Collectors.toSet());
  }

  private void refuseClashes(List<Path> files) {
    if (files.size() > 1 && needsOneFile()) {
      throw new BadInput(
          "error: --out, --attack and --trace go with one file, and there are " + files.size());
    } else if (outputPaths().size() < outputs.size()) {
      throw new BadInput("error: two options name the same file");
    }
    files.forEach(this::protect);
    requireExtension(OutputKind.JUNIT, "xml");
    requireExtension(OutputKind.PAGE, "html?");
    outputs.forEach(OutputKind::check);
  }

  /** Guards against a forgotten file name, which makes the option take an input's name instead. */
  private void requireExtension(OutputKind kind, String pattern) {
    Path file = outputs.get(kind);
    if (file != null && !Words.lower(file.toString()).matches("(?s).*\\." + pattern)) {
      throw new BadValue(
              "expected a name that ends in ." + pattern.replace("?", "") + ", found " + file)
          .in(kind.option);
    }
  }

  boolean severalFiles() {
    return severalFiles;
  }

  /** Prints the first lines of a report now, as far as they have not been printed yet. */
  void show(Path file, String title, List<String> lines) {
    PrintWriter out = commandLine().getOut();
    if (shown == 0 && !lines.isEmpty()) {
      String heading =
          title.isEmpty() ? file.toString() : severalFiles ? file + ": " + title : title;
      out.println((printedAny ? "\n" : "") + Place.printable(heading) + "\n");
      printedAny = true;
    }
    boolean colour = commandLine().getColorScheme().ansi().enabled();
    lines.stream()
        .skip(shown)
        .forEach(line -> out.println(colour ? Terminal.coloured(line) : line));
    shown = Math.max(shown, lines.size());
  }

  private void print(Path file, Outcome outcome) {
    if (json) {
      commandLine().getOut().println(outcome.report().json().get().put("file", file.toString()));
    } else {
      show(file, outcome.title(), outcome.report().text().get());
    }
  }

  private Status write(OutputKind kind, Consumer<Consumer<String>> content) {
    try {
      output(kind)
          .ifPresent(file -> Output.write(file, writer -> content.accept(Output.into(writer))));
      return Status.OK;
    } catch (BadInput e) {
      note(String.valueOf(e.getMessage()));
      return Status.BAD_INPUT;
    } catch (OutOfMemoryError e) {
      note("error: cannot write " + outputs.get(kind) + ": out of memory");
      return Status.NO_VERDICT;
    }
  }

  private Outcome attempt(Path file) {
    try {
      return process(file);
    } catch (BadInput e) {
      return failure(Status.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (BadValue e) {
      return failure(Status.BAD_INPUT, String.valueOf(e.in(file.toString()).getMessage()));
    } catch (BadExpression e) {
      return failure(Status.BAD_INPUT, String.valueOf(e.in(file.toString()).getMessage()));
    } catch (NoVerdict e) {
      return failure(Status.NO_VERDICT, file + ": no verdict: " + e.getMessage() + ".");
    } catch (OutOfMemoryError | StackOverflowError e) {
      return failure(
          Status.NO_VERDICT,
          file
              + ": no verdict: out of memory.\n  hint: give Java more, as with JAVA_TOOL_OPTIONS=-Xmx8g");
    }
  }

  private Outcome failure(Status status, String message) {
    note(message);
    return new Outcome("", status, Report.ofError(message));
  }

  /** An output would overwrite an input. Unlike a fault in one file, this ends the command. */
  static final class OverwritesInput extends RuntimeException {
    OverwritesInput(String message) {
      super(message);
    }
  }
}
