package hopcheck.sweep;

import hopcheck.scenario.Figure;
import hopcheck.text.Dimension;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Sums up the rows that have one combination of values. */
record Points(Columns columns, Set<Figure> figures) {

  Summary.Combination of(List<String> values, List<List<String>> runs, int noVerdict) {
    Map<Figure, Summary.Estimate> estimates = new LinkedHashMap<>();
    for (Figure figure : figures) {
      double[] numbers =
          column(runs, figure.name())
              .filter(cell -> !cell.isEmpty())
              .mapToDouble(cell -> Dimension.NUMBER.parse(cell).doubleValue())
              .toArray();
      if (numbers.length > 0 && Arrays.stream(numbers).allMatch(Double::isFinite)) {
        estimates.put(figure, Summary.Estimate.of(numbers));
      }
    }
    int ok = (int) column(runs, Columns.OK).filter("true"::equalsIgnoreCase).count();
    int noRoute = (int) runs.stream().filter(this::hadNoRoute).count();
    return new Summary.Combination(
        values, runs.size(), ok, noVerdict, noRoute, faults(runs), estimates);
  }

  /**
   * Whether a run never had a route. With routing tables, 'routes' counts only those left at the
   * end, so the run must also have delivered nothing.
   */
  private boolean hadNoRoute(List<String> row) {
    return columns.cell(row, Figure.ROUTES.name()).equals("0")
        && columns.cell(row, Figure.DELIVERED.name()).matches("0?");
  }

  private List<Summary.Fault> faults(List<List<String>> runs) {
    Map<String, Summary.Fault> faults = new LinkedHashMap<>();
    for (List<String> row : runs) {
      for (String fault :
          columns.cell(row, Columns.WHY).split(Pattern.quote(Columns.NEXT_FAULT), -1)) {
        String[] parts = fault.split(Columns.FOUND, 2);
        if (parts.length == 2) {
          faults.merge(
              parts[0],
              new Summary.Fault(parts[0], 1, columns.cell(row, Columns.SEED), parts[1]),
              (first, next) ->
                  new Summary.Fault(first.what(), first.runs() + 1, first.seed(), first.found()));
        }
      }
    }
    return List.copyOf(faults.values());
  }

  private Stream<String> column(List<List<String>> runs, String name) {
    return runs.stream().map(row -> columns.cell(row, name));
  }
}
