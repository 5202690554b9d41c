package hopcheck.benchmarks.suite;

import hopcheck.network.Attributes;
import hopcheck.network.file.NetworkFile;
import hopcheck.text.BadInput;
import hopcheck.text.Output;
import hopcheck.text.Source;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs every benchmark, prints the tables, and writes them between the marks in a page. */
@Command(
    name = "benchmarks/run",
    description = "Run every benchmark, and print the tables. Ratios to ns-2 need Debian's ns2.",
    footer =
        "JMH itself, as for a profiler: mvn -q -Pbenchmarks test-compile exec:exec -Djmh=\"Primitives -f 3\"")
public final class Suite implements Callable<Integer> {
  private static final String BEGIN = "<!-- benchmarks/run writes from here -->\n";
  private static final String END = "\n<!-- to here -->\n";

  @Option(names = "--quick", description = "Take one size of each, briefly.")
  boolean quick;

  @Option(names = "--once", description = "Only show that each benchmark runs, and write nothing.")
  boolean once;

  @Option(
      names = "--network",
      paramLabel = "FILE",
      description = "Solve the games on this network too.")
  Path file;

  @Option(
      names = "--out",
      paramLabel = "FILE.md",
      description =
          "Write the tables here, as in docs/performance.md, in place of target/benchmarks/tables.md.")
  Path out;

  @Option(
      names = "--signature",
      paramLabel = "SCHEME",
      description = "Handle packets with ed25519, ecdsa-p256 or rsa-2048.")
  String signature = "ed25519";

  @Option(
      names = "--only",
      paramLabel = "PATTERN",
      description = "Take only the figures whose names match, as in Handling.*dv-srp.")
  Pattern only;

  @Option(
      names = "--json",
      paramLabel = "FILE.json",
      description = "Write JMH's results here, in place of target/benchmarks/jmh.json.")
  Path json;

  @Option(
      names = "--compare",
      arity = "2",
      paramLabel = "FILE.json",
      description = "Run nothing, and say what has changed between two runs.")
  List<Path> compared;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Benchmarks run in the checkout, and options name files from where the user stands. */
  private final Path caller = Path.of(System.getProperty("caller", ""));

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Suite())
            .setExecutionExceptionHandler(
                (fault, command, parsed) -> {
                  if (!(fault instanceof BadInput)) {
                    throw fault;
                  }
                  System.err.println(fault.getMessage());
                  return 2;
                })
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    if (compared != null) {
      print(Comparison.of(caller.resolve(compared.get(0)), caller.resolve(compared.get(1))));
      return 0;
    }
    Path results = json == null ? Path.of("target/benchmarks/jmh.json") : caller.resolve(json);
    if (!results.toString().endsWith(".json")
        || !Files.isDirectory(results.toAbsolutePath().getParent())) {
      throw new BadInput("error: --json needs a name that ends in .json, in a folder that exists");
    }
    if (!Set.of("ed25519", "ecdsa-p256", "rsa-2048").contains(signature)) {
      throw new BadInput("error: --signature is ed25519, ecdsa-p256 or rsa-2048, not " + signature);
    }
    Path page = out == null ? Path.of("target/benchmarks/tables.md") : caller.resolve(out);
    String before = Files.exists(page) ? Source.read(page).text() : BEGIN + END;
    if (!before.contains(BEGIN)
        || before.indexOf(END) < before.indexOf(BEGIN)
        || !Files.isDirectory(page.toAbsolutePath().getParent())) {
      throw new BadInput(
          "error: "
              + out
              + " is neither a new file in a folder that exists, nor a page that this command wrote");
    }
    boolean full = !quick && !once;
    boolean withNs2 =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "ns")));
    Stopwatch stopwatch =
        new Stopwatch(
            full ? Stopwatch.Pace.FULL : once ? Stopwatch.Pace.ONCE : Stopwatch.Pace.QUICK);
    Predicate<Trial.Figure> wanted = figure -> only == null || only.matcher(figure.name()).find();
    String tables =
        new Markdown(new Plan(full, network(full), withNs2, signature), stopwatch, wanted).tables();
    if (tables.isEmpty()) {
      throw new BadInput(
          "error: no figure matches " + only + "\n  hint: --once prints their names");
    } else if (once) {
      if (only == null) {
        requireAll(stopwatch.methods(), withNs2);
      }
      return 0;
    }
    Output.write(results, writer -> writer.write(stopwatch.json().toPrettyString()));
    print(tables);
    String text =
        before.substring(0, before.indexOf(BEGIN))
            + BEGIN
            + provenance()
            + tables
            + before.substring(before.indexOf(END));
    Output.write(page, writer -> writer.write(text));
    return 0;
  }

  private static void print(String table) {
    new PrintStream(System.out, true, StandardCharsets.UTF_8).print(table);
  }

  /** A file is read at once, so that a bad one costs no half hour. */
  private String network(boolean full) {
    if (file == null) {
      return full ? "1000" : "100";
    }
    Path path = caller.resolve(file).toAbsolutePath();
    if (NetworkFile.read(Source.read(path), Attributes.NONE, false).network().arcs().isEmpty()) {
      throw new BadInput("error: " + file + " has no link");
    }
    return path.toString();
  }

  private static void requireAll(Set<String> ran, boolean withNs2) {
    List<String> missing =
        BenchmarkList.defaultList()
            .getAll(
                OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT), List.of())
            .stream()
            .map(entry -> entry.getUsername().replaceFirst("^[a-z.]+", ""))
            .filter(method -> !ran.contains(method) && (withNs2 || !method.endsWith("Ns2")))
            .toList();
    if (!missing.isEmpty()) {
      throw new BadInput("error: class Plan leaves out " + missing);
    }
  }

  private String provenance() throws IOException {
    Path cpus = Path.of("/proc/cpuinfo");
    String processor =
        (Files.exists(cpus) ? Files.readAllLines(cpus) : List.<String>of())
            .stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.replaceFirst(".*?: *", ""))
                .findFirst()
                .orElse(System.getProperty("os.arch"));
    return "\nFrom `benchmarks/run%s%s%s` on %d cores of %s, under %s and %s %s.\n"
        .formatted(
            quick ? " --quick" : "",
            signature.equals("ed25519") ? "" : " --signature " + signature,
            file == null ? "" : " --network " + Markdown.shown(file.toString()),
            Runtime.getRuntime().availableProcessors(),
            processor,
            System.getProperty("os.name"),
            System.getProperty("java.vm.name"),
            System.getProperty("java.version"));
  }
}
