package hopcheck.sweep;

import hopcheck.result.NoVerdict;
import hopcheck.result.RunResult;
import hopcheck.scenario.BadExpression;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.Csv;
import hopcheck.text.Dimension;
import hopcheck.text.Output;
import hopcheck.text.Words;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionService;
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
  /** Reads the scenario with these further settings, and a seed. */
  public interface Loader {
    Scenario load(Map<String, String> settings, long seed);
  }

  /**
   * One machine's part of a sweep: every count-th run, from run number index. Both count from 1.
   */
  public record Shard(int index, int count) {}

  /** Is told how many runs are done. */
  public interface Progress {
    void at(int done, int all);
  }

  private final Grid grid;
  private final Loader loader;
  private final String fingerprint;
  private final Set<Figure> figures = new LinkedHashSet<>();
  private final Set<String> properties = new LinkedHashSet<>();
  private final List<String> header = new ArrayList<>();
  private final Map<List<String>, List<String>> rows = new HashMap<>();
  private final Map<List<String>, String> failures = new HashMap<>();

  /**
   * Reads the scenario for every combination of values, so that a fault shows before the runs
   * start. The fingerprint identifies the scenario in the CSV file.
   */
  public Sweep(Grid grid, Loader loader, String fingerprint) {
    this.grid = grid;
    this.loader = loader;
    this.fingerprint = fingerprint;
    for (List<String> point : grid.points()) {
      Scenario scenario = loader.load(grid.settings(point), grid.firstSeed());
      Run.requireOneCase(scenario);
      figures.addAll(Figure.all(scenario.protocol()));
      properties.addAll(scenario.properties());
    }
    List<String> results = new ArrayList<>(List.of("seed", "ok"));
    figures.forEach(figure -> results.add(figure.name()));
    results.addAll(properties);
    results.add("scenario");
    grid.axes().keySet().forEach(name -> header.add(results.contains(name) ? "$" + name : name));
    header.addAll(results);
  }

  public Set<Figure> figures() {
    return figures;
  }

  public Summary run(Shard shard, int threads, Optional<Path> file, Progress progress) {
    List<Grid.Cell> cells = grid.cells();
    Set<List<String>> keys = cells.stream().map(Grid.Cell::key).collect(Collectors.toSet());
    int resumed;
    try (Journal journal = file.isEmpty() ? null : new Journal(file.get(), header)) {
      if (journal != null) {
        journal
            .resume(row -> keys.contains(key(row)) && row.get(row.size() - 1).equals(fingerprint))
            .forEach(row -> rows.put(key(row), row));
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
          Csv.row(header) + ordered.stream().map(Csv::row).collect(Collectors.joining()));
    }
    return new Summary(
        List.copyOf(grid.axes().keySet()),
        List.copyOf(figures),
        summarise(cells),
        ordered.size(),
        resumed,
        inOrder(cells, failures));
  }

  /** One run's row of results or, if that is empty, why the run failed. */
  private record RunOutcome(Grid.Cell cell, List<String> row, String failure) {}

  private void play(List<Grid.Cell> due, int threads, @Nullable Journal journal, Progress progress)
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
          failures.put(outcome.cell().key(), outcome.failure());
          continue;
        } else if (journal != null) {
          journal.add(outcome.row());
        }
        rows.put(outcome.cell().key(), outcome.row());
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
    Map<String, String> settings = grid.settings(cell.point());
    RunResult result;
    try {
      result = Run.play(loader.load(settings, cell.seed()));
    } catch (NoVerdict | Run.Stuck | BadExpression e) {
      return new RunOutcome(
          cell, List.of(), settings + ", seed " + cell.seed() + ": " + e.getMessage());
    }
    List<String> row = new ArrayList<>(cell.key());
    row.add(Boolean.toString(result.ok()));
    for (Figure figure : figures) {
      BigDecimal value = result.figures().get(figure);
      row.add(value == null ? "" : Dimension.NUMBER.print(value));
    }
    for (String property : properties) {
      row.add(Optional.ofNullable(result.properties().get(property)).map(Words::of).orElse(""));
    }
    row.add(fingerprint);
    return new RunOutcome(cell, row, "");
  }

  private List<Summary.Point> summarise(List<Grid.Cell> cells) {
    List<Summary.Point> points = new ArrayList<>();
    for (int first = 0; first < cells.size(); first += grid.seeds()) {
      List<List<String>> runs = inOrder(cells.subList(first, first + grid.seeds()), rows);
      Map<Figure, Summary.Estimate> estimates = new LinkedHashMap<>();
      for (Figure figure : figures) {
        double[] values =
            column(runs, figure.name())
                .filter(v -> !v.isEmpty())
                .mapToDouble(Sweep::number)
                .toArray();
        if (values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite)) {
          estimates.put(figure, Summary.Estimate.of(values));
        }
      }
      int ok = (int) column(runs, "ok").filter("true"::equalsIgnoreCase).count();
      if (!runs.isEmpty()) {
        points.add(new Summary.Point(cells.get(first).point(), runs.size(), ok, estimates));
      }
    }
    return points;
  }

  private static double number(String cell) {
    return Dimension.NUMBER.parse(cell).doubleValue();
  }

  private Stream<String> column(List<List<String>> runs, String name) {
    int index = header.indexOf(name);
    return runs.stream().map(row -> row.get(index));
  }

  private List<String> key(List<String> row) {
    return row.subList(0, grid.axes().size() + 1);
  }

  private static <T> List<T> inOrder(List<Grid.Cell> cells, Map<List<String>, T> byKey) {
    return cells.stream().flatMap(cell -> Stream.ofNullable(byKey.get(cell.key()))).toList();
  }
}
