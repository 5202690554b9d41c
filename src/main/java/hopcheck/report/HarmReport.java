package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.scenario.Figure;
import hopcheck.sweep.Harm;
import hopcheck.sweep.Summary;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The nodes ranked by the harm that an adversary does at each, as text and as JSON. */
record HarmReport(Summary summary, List<String> named, Network network) {
  private static final int MOST_ROWS = 15;

  List<String> text() {
    Harm harm = Harm.of(summary, named);
    List<Figure> shown =
        Stream.concat(Stream.of(harm.figure()), SweepReport.shown(summary, named).stream())
            .distinct()
            .toList();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.of(summary.names().stream(), Stream.of("ok"), shown.stream().map(Figure::name))
            .flatMap(cells -> cells)
            .toList());
    for (Summary.Combination point : harm.points().stream().limit(MOST_ROWS).toList()) {
      List<String> row = new ArrayList<>(point.values());
      row.set(row.size() - 1, network.format(Harm.place(point)));
      row.add(point.ok() + "/" + point.played());
      shown.forEach(figure -> row.add(SweepReport.cell(figure, point)));
      rows.add(row);
    }
    Set<NodeId> played = summary.points().stream().map(Harm::place).collect(Collectors.toSet());
    // List the best-connected nodes first, as their absence from the ranking matters most.
    List<String> unplayed =
        network.nodes().stream()
            .filter(node -> !played.contains(node))
            .sorted(Comparator.comparing(node -> -network.neighbours(node).size()))
            .map(network::format)
            .toList();
    List<Summary.Combination> failing =
        summary.points().stream().filter(point -> !point.faults().isEmpty()).toList();
    return new Page()
        .paragraph(
            "The adversary's places by " + harm.figure().name() + ", the most harmful first:")
        .paragraph(Page.columns(rows))
        .paragraph(
            "%s, with the same traffic for each place.%s"
                .formatted(
                    Words.count(summary.runs(), "run"),
                    harm.points().size() > MOST_ROWS
                        ? " --json has all " + harm.points().size() + " rows."
                        : ""))
        .paragraph(
            unplayed.isEmpty()
                ? List.of()
                : List.of(
                    "Not played: "
                        + Words.some(unplayed, MOST_ROWS)
                        + ". An end of a flow cannot be the adversary. Where flows are random, 'sweep --seeds' draws others."))
        .paragraph(
            failing.stream()
                .limit(1)
                .map(
                    point ->
                        "%s with a failed run. At %s, %s (%s)."
                            .formatted(
                                Words.count(failing.size(), "row"),
                                network.format(Harm.place(point)),
                                point.faults().get(0).what(),
                                point.faults().get(0).found()))
                .toList())
        .section("No verdict:", summary.failures())
        .lines();
  }

  ObjectNode json() {
    Harm harm = Harm.of(summary, named);
    ObjectNode json = SweepReport.json(summary).put("ranked-by", harm.figure().name());
    ArrayNode ranking = json.putArray("ranking");
    for (Summary.Combination point : harm.points()) {
      ObjectNode row = ranking.addObject();
      summary.names().forEach(name -> row.put(name, point.values().get(row.size())));
      row.put("name", network.name(Harm.place(point))).put("mean", harm.mean(point));
    }
    return json;
  }
}
