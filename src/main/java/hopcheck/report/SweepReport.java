package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.scenario.Figure;
import hopcheck.sweep.Summary;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's summary, as a table and as JSON. */
final class SweepReport {
  /** Unless the user names figures, a table shows the first three of these that have values. */
  private static final List<String> HEADLINES =
      List.of(
          "loss-estimate",
          "detection-time",
          "drop-rate",
          "mean-delay",
          "goodput",
          "route-metric",
          "setup-time",
          "rounds",
          "rreq-sent");

  private SweepReport() {}

  /** The unit in which a figure is shown, and the factor that converts its stored value to that. */
  record Unit(String name, double scale) {
    static Unit of(Dimension dimension) {
      return switch (dimension) {
        case FRACTION -> new Unit("%", 100);
        case TIME -> new Unit("ms", 1e3);
        case RATE -> new Unit("Mbps", 1e-6);
        case SIZE -> new Unit("B", 1);
        default -> new Unit("", 1);
      };
    }
  }

  static List<Figure> shown(Summary summary, List<String> named) {
    Function<String, Stream<Figure>> find =
        name -> summary.figures().stream().filter(figure -> figure.name().equals(name));
    return !named.isEmpty()
        ? named.stream().flatMap(find).toList()
        : HEADLINES.stream()
            .flatMap(find)
            .filter(f -> summary.points().stream().anyMatch(p -> p.figures().containsKey(f)))
            .limit(3)
            .toList();
  }

  static List<String> text(Summary summary, List<String> named) {
    List<Figure> shown = shown(summary, named);
    List<String> heading = new ArrayList<>(summary.names());
    heading.add("ok");
    boolean anyWithoutRoute = summary.points().stream().anyMatch(point -> point.noRoute() > 0);
    if (anyWithoutRoute) {
      heading.add("no route");
    }
    shown.forEach(figure -> heading.add(figure.name()));
    List<List<String>> rows = new ArrayList<>(List.of(heading));
    for (Summary.Combination point : summary.points()) {
      List<String> row = new ArrayList<>(point.values());
      row.add(point.ok() + "/" + point.played());
      if (anyWithoutRoute) {
        row.add(point.noRoute() + "/" + point.played());
      }
      shown.forEach(figure -> row.add(cell(figure, point)));
      rows.add(row);
    }
    List<String> method = new ArrayList<>();
    method.add(
        Words.count(summary.runs(), "run")
            + (summary.points().stream().anyMatch(point -> point.runs() > 1)
                ? ". Means over the seeds, with their 95% confidence intervals."
                : ". Confidence intervals need more --seeds."));
    if (summary.points().stream()
        .anyMatch(point -> shown.stream().anyMatch(figure -> leavesOut(figure, point)))) {
      method.add(
          "* This mean leaves out the runs that gave the figure no value, or had no verdict.");
    }
    return new Page()
        .paragraph(Page.columns(rows))
        .paragraph(method)
        .caveats(
            summary.outdated() == 0
                ? List.of()
                : List.of(
                    Words.count(summary.outdated(), "row")
                        + " came from an earlier release, which measured some figures otherwise. Remove the rows with an earlier 'format' from the file to play them again"))
        .section("Why runs failed:", faults(summary))
        .section("No verdict:", summary.failures())
        .lines();
  }

  private static List<String> faults(Summary summary) {
    List<String> lines = new ArrayList<>();
    for (Summary.Combination point : summary.points()) {
      String values =
          IntStream.range(0, point.values().size())
              .mapToObj(i -> summary.names().get(i) + "=" + point.values().get(i) + ", ")
              .collect(Collectors.joining());
      for (Summary.Fault fault : point.faults()) {
        lines.add(
            "%s%d of %s: %s (with seed %s %s)"
                .formatted(
                    values,
                    fault.runs(),
                    Words.count(point.played(), "run"),
                    fault.what(),
                    fault.seed(),
                    fault.found()));
      }
    }
    return lines;
  }

  private static boolean leavesOut(Figure figure, Summary.Combination point) {
    Summary.Estimate estimate = point.figures().get(figure);
    return estimate != null && estimate.runs() < point.played();
  }

  static ObjectNode json(Summary summary) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("ok", summary.ok());
    ArrayNode points =
        json.put("runs", summary.runs())
            .put("resumed", summary.resumed())
            .put("outdated", summary.outdated())
            .putArray("points");
    for (Summary.Combination point : summary.points()) {
      ObjectNode entry = points.addObject().put("runs", point.runs()).put("ok", point.ok());
      entry.put("no-verdict", point.noVerdict()).put("no-route", point.noRoute());
      ArrayNode faults = entry.putArray("why");
      for (Summary.Fault fault : point.faults()) {
        faults
            .addObject()
            .put("fault", fault.what())
            .put("runs", fault.runs())
            .put("example", fault.found());
      }
      ObjectNode values = entry.putObject("values");
      summary.names().forEach(name -> values.put(name, point.values().get(values.size())));
      ObjectNode figures = entry.putObject("figures");
      point
          .figures()
          .forEach(
              (figure, estimate) -> {
                ObjectNode one = figures.putObject(figure.name());
                one.put("mean", estimate.mean()).put("runs", estimate.runs());
                estimate.margin().ifPresent(margin -> one.put("margin", margin));
              });
    }
    summary.failures().forEach(json.putArray("failures")::add);
    return json;
  }

  static String cell(Figure figure, Summary.Combination point) {
    Summary.Estimate estimate = point.figures().get(figure);
    if (estimate == null) {
      return "-";
    }
    Unit unit = Unit.of(figure.dimension());
    double margin = estimate.margin().orElse(0);
    return digits(unit.scale() * estimate.mean(), 4)
        + unit.name()
        + (margin > 0 ? " ± " + digits(unit.scale() * margin, 2) : "")
        + (leavesOut(figure, point) ? " *" + estimate.runs() + " of " + point.played() : "");
  }

  private static String digits(double value, int digits) {
    return Dimension.NUMBER.print(BigDecimal.valueOf(value).round(new MathContext(digits)));
  }
}
