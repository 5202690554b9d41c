package hopcheck.network.file;

import hopcheck.text.Source;
import hopcheck.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads GEXF, Gephi's format. A graph that changes over time is read with every node and link that
 * it ever has, and with the earliest of each value.
 */
final class GexfReader {
  private static final int MOST_NAMED = 5;

  /** A value from some time on. Times are numbers, or dates that sort as text. */
  private record TimedValue(String time, String text) {
    static final Comparator<TimedValue> BY_TIME =
        Comparator.comparingDouble(TimedValue::number).thenComparing(TimedValue::time);

    private double number() {
      return time.matches("-?\\d++(\\.\\d*+)?([eE]-?\\d++)?")
          ? Double.parseDouble(time)
          : Double.NEGATIVE_INFINITY;
    }
  }

  /** A node or an edge whose end tag is yet to come. Nodes can hold other nodes. */
  private record Open(String kind, Element element, Map<String, List<TimedValue>> values) {}

  private final XmlFields fields = new XmlFields();
  private final Deque<Open> open = new ArrayDeque<>();
  private final List<String> changing = new ArrayList<>();

  private GexfReader() {}

  static void read(Source source, GraphSink graph) {
    new GexfReader().elements(new XmlInput(source), graph);
  }

  private void elements(XmlInput xml, GraphSink graph) {
    String declaring = "";
    String direction = "";
    while (xml.next()) {
      Optional<Open> inside = Optional.ofNullable(open.peek());
      switch ((xml.opens() ? "" : "/") + xml.tag()) {
        case "graph" -> direction = xml.attribute("defaultedgetype");
        case "attributes" -> declaring = xml.attribute("class");
        case "attribute" -> fields.declare(declaring, xml.attribute("id"), xml.attribute("title"));
        case "default" -> fields.setDefault(xml.text());
        case "node", "edge" -> {
          Element element = xml.element();
          element.put("directed", element.get("type").orElse(direction));
          open.push(new Open(xml.tag(), element, new LinkedHashMap<>()));
        }
        case "attvalue" -> inside.ifPresent(item -> addValue(xml, item));
        case "spells" -> inside.ifPresent(item -> item.element().skip("spells"));
        case "/node" -> graph.node(finish(open.pop()));
        case "/edge" -> graph.link(finish(open.pop()));
        default -> {}
      }
    }
    if (!changing.isEmpty()) {
      graph.note(
          "read only the earliest value of what changes over time: "
              + Words.some(changing, MOST_NAMED));
    }
  }

  private void addValue(XmlInput xml, Open item) {
    // GEXF 1.0 calls this XML attribute "id", and later versions call it "for".
    String id = xml.attribute(xml.attribute("for").isEmpty() ? "id" : "for");
    String time = xml.attribute("timestamp") + xml.attribute("start") + xml.attribute("startopen");
    item.values()
        .computeIfAbsent(fields.name(item.kind(), id), name -> new ArrayList<>())
        .add(new TimedValue(time, xml.attribute("value")));
  }

  private Element finish(Open item) {
    Element element = item.element();
    item.values()
        .forEach(
            (name, values) -> {
              String earliest = Collections.min(values, TimedValue.BY_TIME).text();
              if (name.equalsIgnoreCase("weight")) {
                // If an attvalue gives the weight, the edge's own weight attribute is only a
                // placeholder.
                element.replace(name, earliest);
              }
              element.put(name, earliest);
              if (values.stream().anyMatch(value -> !value.text().equals(earliest))) {
                String owner =
                    item.kind().equals("node")
                        ? element.peek("id")
                        : element.peek("source") + " -- " + element.peek("target");
                changing.add("the " + name + " of " + owner);
              }
            });
    return fields.withDefaults(item.kind(), element);
  }
}
