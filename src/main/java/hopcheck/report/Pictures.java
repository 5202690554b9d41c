package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sweep.Summary;
import hopcheck.trace.Storyboard;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Collects the pictures of an HTML report, as the JSON from which page.js draws them. */
public final class Pictures {
  /** The most routes or tables among which a picture lets its reader choose. */
  public static final int MOST_OVERLAYS = 200;

  private final ArrayNode all = JsonNodeFactory.instance.arrayNode();

  ArrayNode json() {
    return all;
  }

  boolean hasPlots() {
    return all.valueStream().anyMatch(picture -> picture.has("points"));
  }

  /** Adds the network, with the scenario's end nodes and adversaries marked. */
  public Pictures network(Scenario scenario) {
    network("Network", scenario);
    return this;
  }

  /** Adds the network with a run's routes and distrust, and a sequence diagram of the run. */
  public Pictures run(String title, Scenario scenario, RunResult run, Storyboard story) {
    Drawing drawing = network(title, scenario);
    run.distrust().forEach((node, level) -> drawing.node(node).put("distrust", level));
    // The picture opens on its first overlay: a false route, or else all the data if routes are
    // many.
    Map<Boolean, List<Route>> routes =
        run.routes().stream()
            .collect(Collectors.partitioningBy(route -> route.violations().isEmpty()));
    boolean hasData = !run.packetsByLink().isEmpty();
    boolean dataFirst = hasData && run.policies().isEmpty() && run.routes().size() != 1;
    routes.getOrDefault(false, List.of()).stream().limit(MOST_OVERLAYS).forEach(drawing::overlay);
    if (dataFirst) {
      drawing.overlay(run.packetsByLink());
    }
    routes.getOrDefault(true, List.of()).stream().limit(MOST_OVERLAYS).forEach(drawing::overlay);
    run.policies().stream().limit(MOST_OVERLAYS).forEach(drawing::overlay);
    if (hasData && !dataFirst) {
      drawing.overlay(run.packetsByLink());
    }
    if (story.panels().stream().anyMatch(panel -> !panel.move().to().isEmpty())) {
      new SequenceDiagram(scenario, drawing).draw(story, add("sequence", "Step by step"));
    }
    return this;
  }

  public Pictures tables(Network network, List<Table> tables) {
    Drawing drawing = new Drawing(add("network", "Next hops"), network);
    tables.stream().limit(MOST_OVERLAYS).forEach(drawing::overlay);
    return this;
  }

  /** Adds a plot for each of the named figures or, if none is named, for the main ones. */
  public Pictures sweep(Summary summary, List<String> named) {
    ObjectNode plot = add("sweep", "Plots");
    summary.names().forEach(plot.putArray("names")::add);
    SweepReport.shown(summary, named).stream()
        .map(Figure::name)
        .forEach(plot.putArray("shown")::add);
    plot.set("points", SweepReport.json(summary).get("points"));
    ObjectNode units = plot.putObject("units");
    for (Figure figure : summary.figures()) {
      if (summary.points().stream().anyMatch(point -> point.figures().containsKey(figure))) {
        SweepReport.Unit unit = SweepReport.Unit.of(figure.dimension());
        units.putObject(figure.name()).put("name", unit.name()).put("scale", unit.scale());
      }
    }
    return this;
  }

  private Drawing network(String title, Scenario scenario) {
    Drawing drawing =
        new Drawing(
            add("network", title).put("moving", scenario.topology() instanceof Topology.Moving),
            scenario.network());
    for (Arc ends : scenario.pairs()) {
      drawing.node(ends.from()).put("role", "end");
      drawing.node(ends.to()).put("role", "end");
    }
    adversaries(scenario).forEach(node -> drawing.node(node).put("role", "adversary"));
    return drawing;
  }

  private static List<NodeId> adversaries(Scenario scenario) {
    return scenario.adversaries().stream().flatMap(adversary -> adversary.node().stream()).toList();
  }

  private ObjectNode add(String kind, String title) {
    return all.addObject().put("kind", kind).put("title", title);
  }
}
