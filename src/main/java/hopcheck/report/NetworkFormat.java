package hopcheck.report;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.network.Point;
import hopcheck.network.file.GraphMlIds;
import hopcheck.scenario.Topology;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The forms in which the topology command writes a network. */
public enum NetworkFormat {
  HOP,
  GRAPHML,
  DOT,
  SVG;

  private static final int MOST_LABELLED = 300;
  private static final Pattern OWN_START =
      Pattern.compile(
          String.join(
              "|",
              "<\\?xml.*\n<graphml .*\n  <key id=\"node-label\" for=\"node\" attr.name=\"label\"",
              "(di)?graph \\{\n  \".*\" \\[label=\"",
              "<svg .*\n<defs><marker id=\"arrow\" viewBox=\"0 0 10 10\" refX=\"15\""));

  /** Whether hopcheck wrote a file that starts with this text. It cannot tell for a .hop file. */
  public static boolean isOwn(String head) {
    return OWN_START.matcher(head).lookingAt();
  }

  /** Writes the network, passing its text to the consumer in pieces. */
  public void write(Network network, Consumer<String> out) {
    switch (this) {
      case HOP -> out.accept(new Topology.Written(network).print() + "\n");
      case GRAPHML -> graphMl(network, out);
      case DOT -> dot(network, out);
      case SVG -> svg(network, out);
    }
  }

  /**
   * Writes GraphML. Few tools accept a mix of directed and undirected edges, so if any link is
   * one-way, each two-way link becomes two edges.
   */
  private static void graphMl(Network network, Consumer<String> out) {
    boolean directed = network.links().stream().anyMatch(link -> !link.twoWay());
    out.accept(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    out.accept(key("node", "label", "string"));
    Stream.of("Latitude", "Longitude", "scan")
        .forEach(name -> out.accept(key("node", name, "double")));
    Words.of(Attribute.values()).forEach(name -> out.accept(key("edge", name, "double")));
    if (network.nodes().stream().anyMatch(node -> !id(node).equals(node.text()))) {
      out.accept(
          "  <key id=\""
              + GraphMlIds.KEY
              + "\" for=\"graph\" attr.name=\""
              + GraphMlIds.KEY
              + "\" attr.type=\"boolean\"/>\n");
    }
    out.accept("  <graph edgedefault=\"" + (directed ? "directed" : "undirected") + "\">\n");
    for (NodeId node : network.nodes()) {
      out.accept("    <node id=\"" + id(node) + "\">");
      network
          .label(node)
          .or(() -> Optional.of(node.text()).filter(text -> !text.equals(id(node))))
          .ifPresent(label -> out.accept(data("node-label", label)));
      network
          .point(node)
          .filter(Point::onEarth)
          .ifPresent(
              at -> out.accept(data("node-Latitude", at.y()) + data("node-Longitude", at.x())));
      network.scan(node).ifPresent(scan -> out.accept(number("node-scan", scan)));
      out.accept("</node>\n");
    }
    for (Map.Entry<Arc, Attributes> link : network.arcs().entrySet()) {
      Arc arc = link.getKey();
      if (directed || arc.compareTo(arc.reversed()) < 0) {
        out.accept(
            "    <edge source=\"%s\" target=\"%s\">".formatted(id(arc.from()), id(arc.to())));
        link.getValue()
            .stated()
            .forEach((name, value) -> out.accept(number("edge-" + Words.of(name), value)));
        out.accept("</edge>\n");
      }
    }
    out.accept("  </graph>\n</graphml>\n");
  }

  private static String id(NodeId node) {
    return GraphMlIds.escape(node.text());
  }

  private static String key(String kind, String name, String type) {
    return "  <key id=\"%1$s-%2$s\" for=\"%1$s\" attr.name=\"%2$s\" attr.type=\"%3$s\"/>\n"
        .formatted(kind, name, type);
  }

  private static String number(String key, BigDecimal value) {
    return data(key, Dimension.NUMBER.print(value));
  }

  private static String data(String key, Object value) {
    return "<data key=\"" + key + "\">" + Markup.xml(value.toString()) + "</data>";
  }

  private static void dot(Network network, Consumer<String> out) {
    boolean directed = network.links().stream().anyMatch(link -> !link.twoWay());
    out.accept(directed ? "digraph {\n" : "graph {\n");
    for (NodeId node : network.nodes()) {
      out.accept(
          "  %s [label=%s]\n"
              .formatted(Markup.dotId(node.text()), Markup.dotLabel(network.name(node))));
    }
    for (Network.Link link : network.links()) {
      StringJoiner attributes = new StringJoiner(", ", " [", "]").setEmptyValue("");
      link.attributes()
          .stated()
          .forEach(
              (name, value) ->
                  attributes.add(
                      Words.of(name) + "=" + Markup.dotId(name.dimension().print(value))));
      if (directed && link.twoWay()) {
        attributes.add("dir=both");
      }
      out.accept("  " + Markup.dotEdge(link.arc(), directed) + attributes + "\n");
    }
    out.accept("}\n");
  }

  private static void svg(Network network, Consumer<String> out) {
    Layout layout = Layout.byCoordinates(network).orElseGet(() -> Layout.byLinks(network));
    Map<NodeId, Integer> indices = Layout.indices(network);
    boolean labelled = indices.size() <= MOST_LABELLED;
    double side = Math.min(4000, 200 + 160 * Math.sqrt(indices.size()));
    int margin = 70;
    Function<NodeId, Long> x =
        node -> margin + Math.round(side * layout.x(indices.getOrDefault(node, 0)));
    Function<NodeId, Long> y =
        node -> margin + Math.round(side * layout.y(indices.getOrDefault(node, 0)));
    Function<Function<NodeId, Long>, Long> extent =
        axis -> margin + network.nodes().stream().map(axis).reduce(0L, Math::max);
    out.accept(
        """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %s %s" font-family="sans-serif" font-size="13" text-anchor="middle">
        <defs><marker id="arrow" viewBox="0 0 10 10" refX="15" refY="5" markerWidth="9" markerHeight="9" orient="auto"><path d="M0 0L10 5L0 10z" fill="#8b949e"/></marker></defs>
        <rect width="100%%" height="100%%" fill="white"/>
        <g stroke="#8b949e">
        """
            .formatted(extent.apply(x), extent.apply(y)));
    for (Network.Link link : network.links()) {
      Arc arc = link.arc();
      out.accept(
          "<line x1=\"%s\" y1=\"%s\" x2=\"%s\" y2=\"%s\"%s/>\n"
              .formatted(
                  x.apply(arc.from()),
                  y.apply(arc.from()),
                  x.apply(arc.to()),
                  y.apply(arc.to()),
                  link.twoWay() ? "" : " marker-end=\"url(#arrow)\""));
    }
    out.accept("</g>\n");
    for (NodeId node : network.nodes()) {
      String name = Markup.xml(network.name(node));
      out.accept(
          "<circle cx=\"%s\" cy=\"%s\" r=\"5\" fill=\"#0969da\"><title>%s</title></circle>\n"
              .formatted(x.apply(node), y.apply(node), name));
      if (labelled) {
        out.accept(
            "<text x=\"%s\" y=\"%s\">%s</text>\n"
                .formatted(x.apply(node), y.apply(node) - 9, name));
      }
    }
    out.accept("</svg>\n");
  }
}
