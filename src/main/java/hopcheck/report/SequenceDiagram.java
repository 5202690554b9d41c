package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.harness.Edit;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.scenario.Scenario;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import hopcheck.trace.Storyboard;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The JSON for a sequence diagram. It names nodes by their index in the picture of the network. */
record SequenceDiagram(Scenario scenario, Drawing drawing) {
  void draw(Storyboard story, ObjectNode picture) {
    picture.put("leftOut", story.leftOut()).put("whole", story.whole());
    cast(story).map(drawing::index).forEach(picture.putArray("cast")::add);
    ArrayNode steps = picture.putArray("steps");
    story.panels().forEach(panel -> draw(panel, steps.addObject()));
  }

  private void draw(Storyboard.Panel panel, ObjectNode step) {
    step.put("number", panel.number())
        .put("sentence", panel.sentence())
        .put("plain", panel.plain());
    panel.time().ifPresent(time -> step.put("time", time(time)));
    panel.actor().ifPresent(node -> step.put("actor", drawing.index(node)));
    Storyboard.Move move = panel.move();
    step.put("packet", move.packet());
    move.from().ifPresent(node -> step.put("from", drawing.index(node)));
    move.to().stream().map(drawing::index).forEach(step.putArray("to")::add);
    move.tunnel().ifPresent(tunnel -> ends(tunnel, step.putArray("tunnel")));
    ArrayNode way = step.putArray("way");
    move.way().forEach(link -> ends(link, way.addArray()));
    ArrayNode fields = step.putArray("fields");
    for (Storyboard.ShownField field : move.fields()) {
      ObjectNode row =
          fields
              .addObject()
              .put("name", field.value().field())
              .put("value", format(field.value()))
              .put("edited", field.edited());
      field.honest().ifPresent(honest -> row.put("honest", format(honest)));
    }
    ArrayNode marks = step.putArray("marks");
    for (Storyboard.Mark mark : panel.marks()) {
      marks
          .addObject()
          .put("kind", Words.of(mark.kind()))
          .put("name", mark.name())
          .put("detail", mark.detail());
    }
  }

  private void ends(Arc link, ArrayNode pair) {
    pair.add(drawing.index(link.from())).add(drawing.index(link.to()));
  }

  private static String time(Duration time) {
    BigDecimal seconds = Dimension.seconds(time).round(new MathContext(6));
    return time.toSeconds() > 0
        ? Dimension.NUMBER.print(seconds) + " s"
        : Dimension.NUMBER.print(seconds.movePointRight(3)) + " ms";
  }

  /** Formats a packet field's values, with nodes called as the user calls them. */
  private String format(Edit field) {
    boolean nodes = scenario.vocabulary().holdsNodes(field.field());
    return field.values().stream()
        .map(value -> nodes ? scenario.network().name(new NodeId(value)) : value)
        .collect(Collectors.joining(", "));
  }

  /** The nodes that could have a column, ordered by their hops from the first node to act. */
  private Stream<NodeId> cast(Storyboard story) {
    List<NodeId> acting =
        story.panels().stream()
            .flatMap(
                panel ->
                    Stream.of(
                        panel.move().from(),
                        panel.actor(),
                        panel.move().tunnel().map(Arc::from),
                        panel.move().tunnel().map(Arc::to)))
            .flatMap(Optional::stream)
            .toList();
    Map<NodeId, Integer> hops = scenario.network().hopsFrom(acting.get(0));
    Stream<NodeId> addressed =
        story.panels().stream()
            .map(panel -> panel.move().to())
            .filter(to -> to.size() <= 2)
            .flatMap(List::stream);
    return Stream.concat(acting.stream(), addressed)
        .distinct()
        .sorted(Comparator.comparing(node -> hops.getOrDefault(node, Integer.MAX_VALUE)));
  }
}
