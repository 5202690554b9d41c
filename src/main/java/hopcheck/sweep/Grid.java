package hopcheck.sweep;

import hopcheck.text.BadValue;
import hopcheck.text.Csv;
import hopcheck.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The runs of a sweep: every combination of some settings' values, with each seed. The last setting
 * varies faster than the first, and the seed fastest.
 *
 * @param axes the values to try for each variable or protocol setting
 */
public record Grid(Map<String, List<String>> axes, int seeds) {
  /** The name of the axis whose values are the nodes at which 'adversary at any node' is tried. */
  public static final String PLACE = "adversary";

  private static final int MOST_RUNS = 1_000_000;

  /** One run: a value for each setting, and a seed. */
  record Cell(List<String> point, long seed) {
    /** Identifies the run in the CSV file, whose row for it starts with these cells. */
    List<String> key() {
      return Stream.concat(point.stream(), Stream.of(Long.toString(seed)))
          .map(Csv::escapeFormula)
          .toList();
    }
  }

  public Grid {
    if (axes.values().stream().mapToDouble(List::size).reduce(seeds, (a, b) -> a * b) > MOST_RUNS) {
      throw new BadValue("a sweep has at most " + Words.count(MOST_RUNS, "run"));
    }
  }

  List<List<String>> points() {
    List<List<String>> points = List.of(List.of());
    for (List<String> values : axes.values()) {
      points =
          points.stream()
              .flatMap(
                  some ->
                      values.stream().map(v -> Stream.concat(some.stream(), Stream.of(v)).toList()))
              .toList();
    }
    return points;
  }

  /** Lists every run. Each combination has its own first seed, as a varied variable may set it. */
  List<Cell> cells(ToLongFunction<List<String>> firstSeed) {
    return points().stream()
        .flatMap(
            point ->
                IntStream.range(0, seeds)
                    .mapToObj(i -> new Cell(point, firstSeed.applyAsLong(point) + i)))
        .toList();
  }

  Map<String, String> settings(List<String> point) {
    Map<String, String> settings = new LinkedHashMap<>();
    axes.keySet().forEach(name -> settings.put(name, point.get(settings.size())));
    return settings;
  }
}
