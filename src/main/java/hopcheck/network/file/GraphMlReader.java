package hopcheck.network.file;

import hopcheck.text.Source;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;

/**
 * Reads GraphML, with yEd's labels. Nested graphs are flattened, and each keeps its own direction.
 */
final class GraphMlReader {
  private final XmlInput xml;
  private final GraphSink graph;
  private final XmlFields fields = new XmlFields();
  private final Deque<Element> open = new ArrayDeque<>();

  /** The edgedefault of each graph that is open, the innermost first. */
  private final Deque<String> directions = new ArrayDeque<>();

  private boolean escapedIds;
  private boolean drawn;
  private int graphs;

  private GraphMlReader(XmlInput xml, GraphSink graph) {
    this.xml = xml;
    this.graph = graph;
  }

  static void read(Source source, GraphSink graph) {
    XmlInput xml = new XmlInput(source);
    GraphMlReader reader = new GraphMlReader(xml, graph);
    while (xml.next()) {
      if (xml.opens()) {
        reader.start(xml.tag());
      } else {
        reader.end(xml.tag());
      }
    }
  }

  private void start(String tag) {
    switch (tag) {
      case "key" -> {
        String name = xml.attribute("attr.name");
        fields.declare(
            xml.attribute("for"),
            xml.attribute("id"),
            name.isEmpty() ? xml.attribute("yfiles.type") : name);
        escapedIds |= xml.attribute("id").equals(GraphMlIds.KEY);
      }
      case "default" -> fields.setDefault(xml.text());
      case "graph" -> {
        if (directions.isEmpty() && ++graphs > 1) {
          throw xml.place().error("a second graph", "keep one in each file");
        }
        String own = xml.attribute("edgedefault");
        directions.push(own.isEmpty() ? direction() : own);
      }
      case "node", "edge" -> {
        Element element = new Element(xml.place());
        for (String name : List.of("id", "source", "target")) {
          element.put(
              name, escapedIds ? GraphMlIds.unescape(xml.attribute(name)) : xml.attribute(name));
        }
        open.push(element.put("directed", xml.attribute("directed")));
      }
      case "data" -> {
        // Data that belongs to no node or edge is read and discarded.
        Element element =
            xml.parent().matches("node|edge") ? open.getFirst() : new Element(xml.place());
        String name = fields.name(xml.parent(), xml.attribute("key"));
        element.put(name, xml.text(() -> readDrawing(element)));
      }
      case "hyperedge" -> throw xml.place().error("a hyperedge is not a link", "use edges");
      default -> {}
    }
  }

  private void readDrawing(Element element) {
    drawn = true;
    if (xml.tag().equals("NodeLabel") || xml.tag().equals("EdgeLabel")) {
      element.put("label", xml.text());
    } else if (xml.tag().equals("Arrows")
        && xml.attribute("source").equals("none") == xml.attribute("target").equals("none")) {
      // yEd calls every graph directed, and shows a two-way link by two arrowheads or none.
      element.put("directed", "false");
    }
  }

  private void end(String tag) {
    if (tag.equals("graph")) {
      directions.pop();
    } else if (tag.equals("node") || tag.equals("edge")) {
      Element element = fields.withDefaults(tag, open.pop().put("directed", direction()));
      if (tag.equals("node")) {
        graph.node(element);
      } else {
        graph.link(drawn ? LinkFields.withLabelAsMetric(element, graph) : element);
      }
    }
  }

  private String direction() {
    return Objects.requireNonNullElse(directions.peek(), "");
  }
}
