package hopcheck.network;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.text.JsonInput;
import hopcheck.text.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads node-link JSON, as networkx, TopoHub and meshnet-lab write it. */
final class NodeLinkReader {
  private NodeLinkReader() {}

  static Graph read(Source source) {
    JsonInput json = new JsonInput(source);
    JsonNode root = json.root();
    if (root.has("links") == root.has("edges")) {
      throw source.at(1, 1).error("expected one list of links, named 'links' or 'edges'", "");
    }
    return new Graph(
        elements(json, "nodes"),
        elements(json, root.has("links") ? "links" : "edges"),
        Graph.isTrue(root.path("directed").asText()));
  }

  private static List<Element> elements(JsonInput json, String name) {
    JsonNode items = json.root().path(name);
    if (!items.isArray() && !items.isMissingNode()) {
      throw json.place(items).error("'" + name + "' must be a list", "");
    }
    List<Element> elements = new ArrayList<>();
    for (JsonNode item : items) {
      Element element = new Element(json.place(item));
      for (Map.Entry<String, JsonNode> field : item.properties()) {
        element.put(field.getKey(), text(field.getValue()));
      }
      // TopoHub gives pos as [longitude, latitude]; in the Freifunk maps x is the latitude.
      element.put("longitude", text(item.path("pos").path(0)));
      element.put("latitude", text(item.path("pos").path(1)));
      element.put("latitude", text(item.path("x")));
      element.put("longitude", text(item.path("y")));
      elements.add(element);
    }
    return elements;
  }

  /** Empty for no value. A list stays JSON: networkx writes a grid's ids as pairs. */
  private static String text(JsonNode value) {
    if (value.isNull() || (value.isDouble() && Double.isNaN(value.doubleValue()))) {
      return "";
    }
    if (value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < 100) {
      return value.decimalValue().toPlainString();
    }
    return value.isContainerNode() ? value.toString() : value.asText();
  }
}
