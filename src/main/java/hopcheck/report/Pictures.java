package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.Table;
import hopcheck.harness.Edit;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.sweep.Summary;
import hopcheck.text.Words;
import hopcheck.trace.Storyboard;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects the pictures of an HTML report, as the JSON from which page.js draws them. */
public final class Pictures {
  /** The most routes or tables among which a picture lets its reader choose. */
  public static final int MOST_OVERLAYS = 200;

  private final ArrayNode all = JsonNodeFactory.instance.arrayNode();

  ArrayNode json() {
    return all;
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
    run.routes().stream()
        .limit(MOST_OVERLAYS)
        .forEach(route -> drawing.overlay(route, RunText.route(run.network(), route)));
    run.policies().stream().limit(MOST_OVERLAYS).forEach(drawing::overlay);
    if (story.panels().stream().anyMatch(panel -> !panel.to().isEmpty())) {
      sequence(scenario, story);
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
    Drawing drawing = new Drawing(add("network", title), scenario.network());
    for (Arc ends : scenario.pairs()) {
      drawing.node(ends.from()).put("role", "end");
      drawing.node(ends.to()).put("role", "end");
    }
    adversaries(scenario).forEach(node -> drawing.node(node).put("role", "adversary"));
    return drawing;
  }

  private void sequence(Scenario scenario, Storyboard story) {
    Network network = scenario.network();
    List<NodeId> participants = participants(scenario, story);
    ObjectNode picture = add("sequence", "Step by step").put("leftOut", story.leftOut());
    ArrayNode lifelines = picture.putArray("cast");
    for (NodeId node : participants) {
      lifelines
          .addObject()
          .put("name", network.name(node))
          .put("hostile", adversaries(scenario).contains(node));
    }
    ArrayNode steps = picture.putArray("steps");

    for (Storyboard.Panel panel : story.panels()) {
      ObjectNode step =
          steps
              .addObject()
              .put("number", panel.number())
              .put("sentence", panel.sentence())
              .put("packet", panel.packet());
      panel.actor().ifPresent(node -> step.put("actor", participants.indexOf(node)));
      panel.from().ifPresent(node -> step.put("from", participants.indexOf(node)));
      panel.to().stream()
          .filter(participants::contains)
          .map(participants::indexOf)
          .forEach(step.putArray("to")::add);
      ArrayNode fields = step.putArray("fields");
      for (Storyboard.Field field : panel.fields()) {
        ObjectNode row =
            fields
                .addObject()
                .put("name", field.value().field())
                .put("value", format(field.value(), scenario))
                .put("edited", field.edited());
        field.honest().ifPresent(honest -> row.put("honest", format(honest, scenario)));
      }
      ArrayNode marks = step.putArray("marks");
      for (Storyboard.Mark mark : panel.marks()) {
        marks.addObject().put("kind", Words.of(mark.kind())).put("name", mark.name());
      }
    }
  }

  /** Formats a packet field's values, with nodes called as the user calls them. */
  private static String format(Edit field, Scenario scenario) {
    boolean nodes = scenario.vocabulary().holdsNodes(field.field());
    return field.values().stream()
        .map(value -> nodes ? scenario.network().name(new NodeId(value)) : value)
        .collect(Collectors.joining(", "));
  }

  /** Returns the nodes of a sequence diagram, ordered by their hops from the first node to act. */
  private static List<NodeId> participants(Scenario scenario, Storyboard story) {
    List<NodeId> acting =
        story.panels().stream()
            .flatMap(panel -> Stream.of(panel.from(), panel.actor()))
            .flatMap(Optional::stream)
            .toList();
    Map<NodeId, Integer> hops = scenario.network().hopsFrom(acting.get(0));
    Stream<NodeId> addressed =
        story.panels().stream()
            .map(Storyboard.Panel::to)
            .filter(to -> to.size() <= 2)
            .flatMap(List::stream);
    return Stream.concat(acting.stream(), addressed)
        .distinct()
        .sorted(Comparator.comparing(node -> hops.getOrDefault(node, Integer.MAX_VALUE)))
        .toList();
  }

  private static List<NodeId> adversaries(Scenario scenario) {
    return scenario.adversaries().stream().flatMap(adversary -> adversary.node().stream()).toList();
  }

  private ObjectNode add(String kind, String title) {
    return all.addObject().put("kind", kind).put("title", title);
  }
}
