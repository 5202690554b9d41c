package hopcheck.network.file;

import hopcheck.text.Source;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Reads GEXF, Gephi's format. A graph that changes over time is read as all that it ever has. */
final class GexfReader {
  private GexfReader() {}

  static void read(Source source, GraphSink graph) {
    XmlInput xml = new XmlInput(source);
    XmlFields fields = new XmlFields();
    // Nodes can hold other nodes.
    Deque<Element> open = new ArrayDeque<>();
    Deque<String> kinds = new ArrayDeque<>();
    String declaring = "";
    String direction = "";
    while (xml.next()) {
      switch ((xml.opens() ? "" : "/") + xml.tag()) {
        case "graph" -> direction = xml.attribute("defaultedgetype");
        case "attributes" -> declaring = xml.attribute("class");
        case "attribute" -> fields.declare(declaring, xml.attribute("id"), xml.attribute("title"));
        case "default" -> fields.setDefault(xml.text());
        case "node", "edge" -> {
          Element element = xml.element();
          open.push(element.put("directed", element.get("type").orElse(direction)));
          kinds.push(xml.tag());
        }
        case "attvalue" -> {
          // Version 1.0 says id where later ones say for.
          String id = xml.attribute(xml.attribute("for").isEmpty() ? "id" : "for");
          if (!open.isEmpty()) {
            open.getFirst().put(fields.name(kinds.getFirst(), id), xml.attribute("value"));
          }
          if (!(xml.attribute("start") + xml.attribute("end")).isEmpty()) {
            graph.note("of a value that changes over time, read only the first");
          }
        }
        case "spells" ->
            Optional.ofNullable(open.peek()).ifPresent(element -> element.skip("spells"));
        case "/node", "/edge" -> fields.finish(kinds.pop(), open.pop(), graph);
        default -> {}
      }
    }
  }
}
