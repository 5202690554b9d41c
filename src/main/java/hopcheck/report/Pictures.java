package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.PolicyComparison;
import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sweep.Harm;
import hopcheck.sweep.Summary;
import hopcheck.trace.Storyboard;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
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
    // The page shows the first overlay at first. Routes that violate a property come first, then
    // the data by link, unless the run has exactly one route or has next-hop tables.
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
    run.policies().stream()
        .sorted(Comparator.comparing(policy -> !goesAstray(policy, adversaries(scenario))))
        .limit(MOST_OVERLAYS)
        .forEach(drawing::overlay);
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

  /** Adds the network, with each node coloured by the most harm that an adversary does there. */
  public Pictures harm(Summary summary, List<String> named, Scenario scenario) {
    Harm harm = Harm.of(summary, named);
    Drawing drawing = network("Where an adversary does most harm", scenario);
    Map<NodeId, Summary.Combination> worst = new LinkedHashMap<>();
    harm.points().forEach(point -> worst.putIfAbsent(Harm.place(point), point));
    worst.keySet().retainAll(scenario.network().nodes());
    double least =
        harm.points().isEmpty() ? 0 : harm.mean(harm.points().get(harm.points().size() - 1));
    worst.forEach(
        (node, point) ->
            drawing.heat(
                node,
                harm.mean(point) == least
                    ? 0
                    : (harm.mean(point) - least) / (harm.mean(harm.points().get(0)) - least),
                SweepReport.cell(harm.figure(), point).replaceFirst(" .*", "")));
    drawing.explainHeat(harm.figure().name() + " with the adversary there");
    return this;
  }

  /**
   * Adds a bar for each policy, and the network with the links or nodes that no policy can avoid.
   */
  public Pictures comparison(PolicyComparison comparison) {
    ObjectNode plot =
        add("sweep", "The packets that one watched " + comparison.place() + " sees")
            .put(
                "hint",
                "The mean over all pairs, with the worst "
                    + comparison.place()
                    + " for each pair.");
    plot.putArray("names").add("policy");
    plot.putArray("shown").add("exposure");
    plot.putObject("units").putObject("exposure").put("name", "%").put("scale", 100);
    ArrayNode points = plot.putArray("points");
    for (PolicyComparison.Row row : comparison.rows()) {
      ObjectNode point = points.addObject().put("runs", 1).put("no-verdict", 0);
      point.putObject("values").put("policy", ComparisonText.name(row.method()));
      point.putObject("figures").putObject("exposure").put("mean", row.mean()).put("runs", 1);
    }
    Drawing drawing = new Drawing(add("network", "What no policy avoids"), comparison.network());
    double most =
        comparison.unavoidable().values().stream().mapToLong(pairs -> pairs).max().orElse(1);
    Map<Arc, Double> links = new LinkedHashMap<>();
    comparison
        .unavoidable()
        .forEach(
            (place, pairs) -> {
              if (place.size() == 1) {
                drawing.heat(place.get(0), pairs / most, ComparisonText.share(pairs, comparison));
              } else {
                links.put(new Arc(place.get(0), place.get(1)), pairs / most);
              }
            });
    if (links.isEmpty()) {
      drawing.explainHeat("the pairs whose every path crosses the node");
    } else {
      drawing.highlight(
          links,
          "on every path of some pairs; the widest of "
              + ComparisonText.share((long) most, comparison)
              + " of them");
    }
    return this;
  }

  /**
   * Whether a policy takes packets to an adversary, or nowhere. Such a flow shows why a property
   * fails.
   */
  private static boolean goesAstray(Table policy, List<NodeId> adversaries) {
    List<NodeId> reached = Table.shares(policy.reached()).keySet().stream().map(Arc::to).toList();
    return !reached.contains(policy.target()) || !Collections.disjoint(reached, adversaries);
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
