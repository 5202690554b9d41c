package hopcheck.network.file;

import com.fasterxml.jackson.databind.JsonNode;
import hopcheck.text.JsonInput;
import hopcheck.text.Place;
import hopcheck.text.Source;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads node-link JSON, and its dialects: NetJSON NetworkGraph, Freifunk's meshviewer, and
 * graphology's, which Gephi exports.
 */
final class NodeLinkReader {
  /** What OLSR's fixed-point arithmetic writes for an ETX of 1. */
  private static final int SCALED_ETX = 1024;

  private final GraphSink graph;
  private double leastCost = Double.POSITIVE_INFINITY;

  private NodeLinkReader(GraphSink graph) {
    this.graph = graph;
  }

  static void read(Source source, GraphSink graph) {
    NodeLinkReader reader = new NodeLinkReader(graph);
    JsonInput json = new JsonInput(source, reader::item);
    JsonNode root = json.root();
    if (root.has("elements") || root.has("adjacency")) {
      throw Formats.refusal(
          source,
          root.has("elements") ? "Cytoscape's JSON" : "networkx's adjacency JSON",
          root.has("elements")
              ? "export it as GraphML"
              : "save node_link_data in place of adjacency_data");
    } else if (root.has("links") == root.has("edges")) {
      throw source
          .at(1, 1)
          .error(
              "expected one list of links, named 'links' or 'edges'",
              root.has("collection") ? "save one NetworkGraph of this collection by itself" : "");
    }
    for (String name : List.of("nodes", "links", "edges")) {
      if (root.has(name) && !root.get(name).isArray()) {
        throw json.place(root.get(name)).error("'" + name + "' must be a list", "");
      }
    }
    GraphSink.isOneWay(root.path("directed").asText()).ifPresent(graph::directed);
    // In a mixed graph, a link is one-way unless it says that it is undirected.
    GraphSink.isOneWay(root.at("/options/type").asText().replace("mixed", "directed"))
        .ifPresent(graph::directed);
    graph.endsMayBePlaces();
    if (root.path("metric").asText().equalsIgnoreCase("etx")
        && reader.leastCost >= SCALED_ETX
        && Double.isFinite(reader.leastCost)) {
      graph.note("kept the ETX costs as they are: a perfect link seems to cost 1024 here, not 1");
    }
  }

  private void item(String list, JsonNode item, Place place) {
    if (list.equals("nodes")) {
      graph.node(node(item, place));
    } else if (list.equals("links") || list.equals("edges")) {
      leastCost = Math.min(leastCost, item.path("cost").asDouble(Double.POSITIVE_INFINITY));
      Element link = element(item, place);
      link.get("undirected").filter("true"::equals).ifPresent(yes -> link.put("directed", "false"));
      graph.link(link);
    }
  }

  private static Element element(JsonNode item, Place place) {
    Element element = new Element(place);
    JsonNode properties = item.path("properties");
    for (JsonNode part :
        List.of(
            item,
            item.path("location"),
            properties,
            properties.path("location"),
            item.path("attributes"))) {
      part.properties().stream()
          .filter(field -> !List.of("properties", "attributes").contains(field.getKey()))
          .forEach(field -> element.put(field.getKey(), text(field.getValue())));
    }
    return element;
  }

  private static Element node(JsonNode item, Place place) {
    Element node = element(item, place);
    if (item.has("key") && Stream.of("id", "node_id", "name").noneMatch(item::has)) {
      node.replace("id", text(item.get("key")));
    } else if (node.get("id", "node_id").isEmpty()) {
      // D3's nodes often have only a name.
      node.put("id", node.get("name").orElse(""));
    }
    // TopoHub gives pos as [longitude, latitude]; in the Freifunk maps x is the latitude.
    boolean hasPos = item.has("pos");
    return node.put(
            Coordinates.MAYBE_LATITUDE, text(hasPos ? item.path("pos").path(1) : item.path("x")))
        .put(Coordinates.MAYBE_LONGITUDE, text(hasPos ? item.path("pos").path(0) : item.path("y")))
        .put(
            Coordinates.GUESS,
            hasPos ? "pos as longitude and latitude" : "x as the latitude and y as the longitude");
  }

  /**
   * Returns a value as text, or "" for none. A list stays JSON, as networkx uses pairs as the ids
   * of a grid's nodes.
   */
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
