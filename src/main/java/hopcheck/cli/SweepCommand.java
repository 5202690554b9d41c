package hopcheck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.report.Pictures;
import hopcheck.report.Report;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.ScenarioFile;
import hopcheck.sweep.Grid;
import hopcheck.sweep.Summary;
import hopcheck.sweep.Sweep;
import hopcheck.text.BadValue;
import hopcheck.text.Place;
import hopcheck.text.Source;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = "Run a scenario over a grid of settings and seeds.",
    footer = {
      "  hopcheck sweep s.hop --vary epsilon=0,1,100 --seeds 5 --report plots.html",
      "  hopcheck sweep s.hop --vary rate=1Mbps,2Mbps --shard 1/4 --out part1.csv"
    })
final class SweepCommand extends ScenarioCommand {
  private static final Pattern SHARD = Pattern.compile("([1-9]\\d{0,6})/([1-9]\\d{0,6})");

  private static final Pattern RANGE =
      Pattern.compile(
          "(-?\\d+(?:\\.\\d+)?)([a-zA-Z%/]*)\\.\\.(-?\\d+(?:\\.\\d+)?)\\2(?::(\\d+(?:\\.\\d+)?)(?:\\2)?)?");

  @Option(
      names = "--vary",
      paramLabel = "NAME=A,B,C",
      description =
          "The values of a variable or a protocol setting, or a range such as 1..10 or 0%%..50%%:10%%. Several make a grid.")
  List<String> vary = new ArrayList<>();

  @Option(names = "--seeds", paramLabel = "N", description = "Runs for each point (default: 1).")
  int seeds = 1;

  @Option(
      names = "--out",
      paramLabel = "FILE.csv",
      description = "One row for each run. Rows that are there already are not run again.")
  @Nullable Path out;

  @Option(names = "--shard", paramLabel = "I/N", description = "Only every Nth run, from the Ith.")
  String shard = "1/1";

  @Option(names = "--threads", paramLabel = "N", description = "The default is every core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--show",
      paramLabel = "FIGURE",
      split = ",",
      description =
          "The figures in the summary's table. The first ranks the places of 'adversary at any node'.")
  List<String> show = new ArrayList<>();

  @Mixin PageOption page = new PageOption();

  @Override
  List<OutputKind> ownOutputs() {
    return List.of(OutputKind.SWEEP);
  }

  /**
   * The first value of each --vary setting. The file is first read with these, as its own values
   * may conflict with those of --set.
   */
  @Override
  Map<String, String> firstSettings() {
    Map<String, String> first = new LinkedHashMap<>();
    axes().forEach((name, values) -> first.put(name, values.get(0)));
    first.remove(Grid.PLACE);
    return first;
  }

  @Override
  Outcome process(Path file, ScenarioFile read) {
    Source source = Source.read(file);
    Map<String, List<String>> axes = axes();
    Optional<List<String>> named = Optional.ofNullable(axes.remove(Grid.PLACE));
    boolean placing = !read.scenario().places().isEmpty();
    if (placing) {
      Network network = read.scenario().network();
      axes.put(
          Grid.PLACE,
          named
              .map(names -> names.stream().map(network::find))
              .orElseGet(() -> network.nodes().stream())
              .map(NodeId::text)
              .toList());
    } else if (named.isPresent()) {
      throw new BadValue("only the node of 'adversary at any node' can be varied").in("--vary");
    }
    Sweep sweep =
        new Sweep(
            new Grid(axes, Arguments.positive("--seeds", seeds, 1_000_000)),
            (settings, own) ->
                read(file, source, settings, own.isPresent() ? own : chosenSeed()).scenario(),
            fingerprint(source, read.scenario()));
    List<String> names = sweep.figures().stream().map(Figure::name).toList();
    List<String> shown = show.stream().map(name -> Words.choose("figure", name, names)).toList();
    Summary summary;
    try (ProgressMeter meter = new ProgressMeter("sweep", commandLine().getErr())) {
      summary =
          sweep.run(
              shard(),
              Arguments.positive("--threads", threads, 1024),
              Optional.ofNullable(out),
              meter);
    }
    if (summary.resumed() > 0) {
      note(file, "kept " + Words.count(summary.resumed(), "row") + " of " + out);
    }
    summary.notes().forEach(text -> note(file, text));
    return new Outcome(
        read.scenario().title(),
        Status.of(summary.ok(), summary.failures().stream().findFirst()),
        placing ? Report.of(summary, shown, read.scenario().network()) : Report.of(summary, shown),
        () ->
            placing
                ? new Pictures().harm(summary, shown, read.scenario())
                : new Pictures().sweep(summary, shown));
  }

  private Map<String, List<String>> axes() {
    Map<String, List<String>> axes = new LinkedHashMap<>();
    for (String axis : vary) {
      String[] parts = axis.split("=", 2);
      List<String> values =
          Stream.of(parts[parts.length - 1].split(",", -1))
              .map(String::strip)
              .flatMap(SweepCommand::expanded)
              .toList();
      if (parts.length < 2
          || values.contains("")
          || axis.chars().anyMatch(Character::isISOControl)) {
        throw new BadValue("expected NAME=A,B,C, found '" + Place.printable(axis) + "'")
            .in("--vary");
      } else if (Set.copyOf(values).size() < values.size()) {
        throw new BadValue("'" + parts[0] + "' has a value twice").in("--vary");
      } else if (axes.put(parts[0], values) != null || set.containsKey(parts[0])) {
        throw new BadValue("'" + parts[0] + "' is varied or set twice").in("--vary");
      }
    }
    return axes;
  }

  /** Expands a range such as 1..10 or 0%..100%:25% into its values. Other text stays as it is. */
  private static Stream<String> expanded(String value) {
    Matcher range = RANGE.matcher(value);
    if (!range.matches()) {
      return Stream.of(value);
    }
    BigDecimal first = new BigDecimal(range.group(1));
    BigDecimal last = new BigDecimal(range.group(3));
    BigDecimal step = new BigDecimal(Objects.requireNonNullElse(range.group(4), "1"));
    if (step.signum() == 0
        || first.compareTo(last) > 0
        || last.subtract(first).compareTo(step.scaleByPowerOfTen(6)) > 0) {
      throw new BadValue("the range " + value + " must run upwards, in at most a million steps")
          .in("--vary");
    }
    return Stream.iterate(first, next -> next.compareTo(last) <= 0, step::add)
        .map(next -> next.stripTrailingZeros().toPlainString() + range.group(2));
  }

  private Sweep.Shard shard() {
    Matcher parts = SHARD.matcher(shard);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
      throw new BadValue("expected I/N with I from 1 to N, found '" + shard + "'").in("--shard");
    }
    return new Sweep.Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  /**
   * Hashes the inputs that a row's results depend on but its cells do not show. The leading letter
   * keeps a spreadsheet from reading the hash as a number.
   */
  private String fingerprint(Source source, Scenario scenario) {
    String network =
        scenario.inputs().stream()
            .map(file -> Source.read(file).text())
            .collect(Collectors.joining());
    String all =
        List.of(source.text(), network, new TreeMap<>(set), new TreeSet<>(without)).toString();
    return "s" + UUID.nameUUIDFromBytes(all.getBytes(UTF_8)).toString().substring(0, 8);
  }
}
