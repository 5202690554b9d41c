package hopcheck.sweep;

import hopcheck.network.NodeId;
import hopcheck.result.NoVerdict;
import hopcheck.result.RunResult;
import hopcheck.scenario.BadExpression;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadInput;
import hopcheck.text.Csv;
import hopcheck.text.Output;
import hopcheck.text.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a scenario for every cell of a {@link Grid}, in parallel, and keeps a row of results for
 * each. A run depends only on its cell, so threads and shards do not change the results.
 */
public final class Sweep {
  /** Reads the scenario with these further settings, and with a seed in place of its own. */
  public interface Loader {
    Scenario load(Map<String, String> settings, OptionalLong seed);
  }

  /**
   * One machine's part of a sweep: every count-th run, from run number index. Both count from 1.
   */
  public record Shard(int index, int count) {}

  /** Is told how many runs are done. */
  public interface ProgressListener {
    void at(int done, int all);
  }

  private static final int MOST_NOTES = 5;

  private final Grid grid;
  private final Loader loader;
  private final String fingerprint;
  private final Set<Figure> figures = new LinkedHashSet<>();
  private final Columns columns;

  /** Scenarios by settings and seed, cached so that all of the adversary's nodes share one. */
  private final Map<List<Object>, Scenario> unplaced = new ConcurrentHashMap<>();

  private final Map<List<String>, Long> firstSeeds = new HashMap<>();
  private final Map<List<String>, List<String>> rows = new HashMap<>();
  private final Map<List<String>, String> failures = new HashMap<>();
  private final Map<List<String>, List<String>> notes = new HashMap<>();

  /**
   * Reads the scenario for every combination of values, so that a fault shows before the runs
   * start. The fingerprint identifies the scenario in the CSV file.
   */
  public Sweep(Grid grid, Loader loader, String fingerprint) {
    this.grid = grid;
    this.loader = loader;
    this.fingerprint = fingerprint;
    Set<String> properties = new LinkedHashSet<>();
    for (List<String> point : grid.points()) {
      Scenario scenario = load(point, OptionalLong.empty());
      firstSeeds.put(point, scenario.seed());
      if (!grid.axes().containsKey(Grid.PLACE)) {
        Run.requireOneCase(scenario);
      }
      figures.addAll(Figure.all(scenario.protocol()));
      properties.addAll(scenario.properties());
    }
    columns = new Columns(grid.axes().keySet(), figures, properties);
  }

  private Scenario load(List<String> point, OptionalLong seed) {
    Map<String, String> settings = grid.settings(point);
    return settings.remove(Grid.PLACE) == null
        ? loader.load(settings, seed)
        : unplaced.computeIfAbsent(List.of(settings, seed), key -> loader.load(settings, seed));
  }

  public Set<Figure> figures() {
    return figures;
  }

  public Summary run(Shard shard, int threads, Optional<Path> file, ProgressListener progress) {
    List<Grid.Cell> cells = grid.cells(point -> Objects.requireNonNull(firstSeeds.get(point)));
    Set<List<String>> keys = cells.stream().map(Grid.Cell::key).collect(Collectors.toSet());
    int resumed;
    try (Journal journal = file.isEmpty() ? null : new Journal(file.get(), columns)) {
      if (journal != null) {
        journal
            .resume(
                row ->
                    keys.contains(columns.key(row))
                        && columns.hasOnlyNumbers(row)
                        && columns.cell(row, Columns.SCENARIO).equals(fingerprint))
            .forEach(row -> rows.put(columns.key(row), row));
      }
      resumed = rows.size();
      List<Grid.Cell> due =
          IntStream.range(0, cells.size())
              .filter(i -> i % shard.count() == shard.index() - 1)
              .mapToObj(cells::get)
              .filter(cell -> !rows.containsKey(cell.key()))
              .toList();
      play(due, threads, journal, progress);
    } catch (IOException e) {
      throw Output.cannotWrite(file.orElseThrow(), e);
    }
    List<List<String>> ordered = inOrder(cells, rows);
    if (file.isPresent()) {
      Output.write(
          file.get(),
          Csv.row(columns.header()) + ordered.stream().map(Csv::row).collect(Collectors.joining()));
    }
    return new Summary(
        List.copyOf(grid.axes().keySet()),
        List.copyOf(figures),
        summarise(cells),
        ordered.size(),
        resumed,
        (int)
            ordered.stream()
                .filter(row -> !columns.cell(row, Columns.FORMAT).equals(Columns.THIS_FORMAT))
                .count(),
        inOrder(cells, failures),
        commonestNotes(cells));
  }

  /** One run's row of results or, if that is empty, why the run failed. */
  private record RunOutcome(Grid.Cell cell, List<String> row, String failure, List<String> notes) {}

  private void play(
      List<Grid.Cell> due, int threads, @Nullable Journal journal, ProgressListener progress)
      throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      CompletionService<RunOutcome> outcomes = new ExecutorCompletionService<>(pool);
      for (Grid.Cell cell : due) {
        var unused = outcomes.submit(() -> play(cell));
      }
      for (int done = 0; done < due.size(); done++) {
        progress.at(done, due.size());
        RunOutcome outcome = outcomes.take().get();
        if (outcome.row().isEmpty()) {
          if (!outcome.failure().isEmpty()) {
            failures.put(outcome.cell().key(), outcome.failure());
          }
          continue;
        } else if (journal != null) {
          journal.add(outcome.row());
        }
        rows.put(outcome.cell().key(), outcome.row());
        notes.put(outcome.cell().key(), outcome.notes());
      }
      progress.at(due.size(), due.size());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new NoVerdict("the sweep was interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException fault ? fault : new NoVerdict("out of memory");
    } finally {
      pool.shutdownNow();
    }
  }

  private RunOutcome play(Grid.Cell cell) {
    RunResult result;
    try {
      Scenario scenario = load(cell.point(), OptionalLong.of(cell.seed()));
      String place = grid.settings(cell.point()).get(Grid.PLACE);
      if (place != null && !scenario.places().contains(new NodeId(place))) {
        // Skip the run: with this seed the node is a flow's end, so it cannot be the adversary.
        return new RunOutcome(cell, List.of(), "", List.of());
      }
      result = Run.play(place == null ? scenario : scenario.placedAt(new NodeId(place)));
    } catch (NoVerdict | Run.Stuck | BadExpression | BadInput e) {
      // Only the first seed was checked in advance, and another may give an invalid scenario.
      String why = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      return new RunOutcome(cell, List.of(), name(cell) + ": " + why, List.of());
    }
    List<String> its = new ArrayList<>(result.notes());
    result
        .untested()
        .forEach((property, why) -> its.add(property + " could not have failed: " + why));
    return new RunOutcome(cell, columns.row(cell.key(), result, fingerprint), "", its);
  }

  private String name(Grid.Cell cell) {
    return grid.settings(cell.point()).entrySet().stream()
            .map(setting -> setting + ", ")
            .collect(Collectors.joining())
        + "seed "
        + cell.seed();
  }

  private List<Summary.Combination> summarise(List<Grid.Cell> cells) {
    List<Summary.Combination> points = new ArrayList<>();
    for (int first = 0; first < cells.size(); first += grid.seeds()) {
      List<Grid.Cell> its = cells.subList(first, first + grid.seeds());
      points.add(
          new Points(columns, figures)
              .of(its.get(0).point(), inOrder(its, rows), inOrder(its, failures).size()));
    }
    points.removeIf(point -> point.played() == 0);
    return points;
  }

  /** Notes that differ only in their numbers and nodes count as one, shown by its first example. */
  private List<String> commonestNotes(List<Grid.Cell> cells) {
    Map<String, String> examples = new LinkedHashMap<>();
    Map<String, Integer> runs = new HashMap<>();
    for (Grid.Cell cell : cells) {
      Set<String> kinds = new HashSet<>();
      for (String note : notes.getOrDefault(cell.key(), List.of())) {
        String kind = note.replaceAll("\\b(and|more|times?)\\b|[^a-z]", "");
        examples.putIfAbsent(kind, "as with " + name(cell) + ": " + note);
        runs.merge(kind, kinds.add(kind) ? 1 : 0, Integer::sum);
      }
    }
    return examples.keySet().stream()
        .sorted(Comparator.comparing(kind -> -runs.getOrDefault(kind, 0)))
        .limit(MOST_NOTES)
        .map(
            kind ->
                "in " + Words.count(runs.getOrDefault(kind, 0), "run") + ", " + examples.get(kind))
        .toList();
  }

  private static <T> List<T> inOrder(List<Grid.Cell> cells, Map<List<String>, T> byKey) {
    return cells.stream().flatMap(cell -> Stream.ofNullable(byKey.get(cell.key()))).toList();
  }
}
