package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The JSON for one picture of a network. It names nodes by their index. */
final class Drawing {
  private final ObjectNode picture;
  private final Network network;
  private final Map<NodeId, Integer> indices;
  private final ArrayNode nodes;
  private final ArrayNode overlays;

  Drawing(ObjectNode picture, Network network) {
    this.picture = picture;
    this.network = network;
    this.indices = Layout.indices(network);
    this.nodes = picture.putArray("nodes");
    this.overlays = picture.putArray("overlays");
    network.nodes().forEach(node -> nodes.addObject().put("name", network.name(node)));
    ArrayNode links = picture.putArray("links");
    for (Network.Link link : network.links()) {
      links
          .addArray()
          .add(index(link.arc().from()))
          .add(index(link.arc().to()))
          .add(link.twoWay() ? 2 : 1);
    }
    ObjectNode layouts = picture.putObject("layouts");
    Layout.byCoordinates(network)
        .ifPresent(layout -> places(layout, layouts.putArray("by coordinates")));
    places(Layout.byLinks(network), layouts.putArray("by links"));
  }

  ObjectNode node(NodeId node) {
    return (ObjectNode) nodes.get(index(node));
  }

  /** Draws a route over the network. A forged route may have nodes and links that do not exist. */
  void overlay(Route route) {
    String believed = "the accepted route: " + RunText.belief(route);
    ObjectNode overlay =
        overlays.addObject().put("title", RunText.route(network, route)).put("key", believed);
    List<NodeId> path = route.path();
    overlay.putArray("ends").add(index(path.get(0))).add(index(path.get(path.size() - 1)));
    ArrayNode arcs = overlay.putArray("arcs");
    for (Route.Link link : route.links()) {
      ObjectNode arc = arc(arcs, link.arc()).put("share", 1);
      Optional<String> actual = link.actual().map(Drawing::brief);
      if (!link.exists()) {
        arc.put("tone", "false")
            .put("label", network.has(link.arc()) ? "was down" : "no such link");
      } else if (link.believed().isPresent()
          && link.believed().get().compareTo(link.actual().orElseThrow()) != 0) {
        arc.put("tone", "wrong")
            .put(
                "label",
                "believed "
                    + Dimension.NUMBER.print(link.believed().get())
                    + ", really "
                    + Dimension.NUMBER.print(link.actual().get()));
      } else {
        actual.ifPresent(value -> arc.put("label", value));
      }
    }
  }

  /** Draws the links that have carried data, the busiest widest. */
  void overlay(Map<Arc, Long> packetsByLink) {
    double most = Collections.max(packetsByLink.values());
    ArrayNode arcs =
        overlays
            .addObject()
            .put("title", "Data, by link")
            .put("key", "packets carried")
            .putArray("arcs");
    packetsByLink.entrySet().stream()
        .sorted(
            Comparator.comparing((Map.Entry<Arc, Long> link) -> index(link.getKey().from()))
                .thenComparing(link -> index(link.getKey().to())))
        .forEach(
            link ->
                arc(arcs, link.getKey())
                    .put("share", link.getValue() / most)
                    .put("label", link.getValue().toString()));
  }

  /** Colours a node, from 0 for the palest to 1. */
  void heat(NodeId node, double heat, String label) {
    node(node).put("heat", (float) heat).put("label", label);
  }

  void explainHeat(String key) {
    picture.put("heat", key);
  }

  /** Draws some links in red, with widths from 0 to 1, in a view of the whole network. */
  void highlight(Map<Arc, Double> links, String key) {
    ArrayNode arcs =
        overlays.addObject().put("title", "Links").put("highlight", key).putArray("arcs");
    links.forEach((link, width) -> arc(arcs, link).put("share", width.floatValue()));
  }

  void overlay(Table table) {
    String title = RouteText.ends(network, table);
    ObjectNode overlay =
        overlays.addObject().put("title", title).put("key", "next hop, with its chance");
    ArrayNode ends = overlay.putArray("ends");
    table.source().map(this::index).ifPresent(ends::add);
    ends.add(index(table.target()));
    Set<List<NodeId>> scanned = table.scanned();
    scanned.stream()
        .filter(place -> place.size() == 1)
        .map(place -> index(place.get(0)))
        .sorted()
        .forEach(overlay.putArray("scanned")::add);
    ArrayNode arcs = overlay.putArray("arcs");
    Table.shares(table.reached())
        .forEach(
            (link, share) ->
                arc(arcs, link)
                    .put("share", share.floatValue())
                    .put("label", RouteText.percent(share))
                    .put(
                        "tone",
                        scanned.contains(List.of(link.from(), link.to())) ? "scanned" : ""));
  }

  private ObjectNode arc(ArrayNode arcs, Arc link) {
    return arcs.addObject().put("from", index(link.from())).put("to", index(link.to()));
  }

  /** Returns a node's index. A name that is not in the network is added as a made-up node. */
  int index(NodeId node) {
    return indices.computeIfAbsent(
        node,
        madeUp -> {
          nodes.addObject().put("name", madeUp.text()).put("role", "made-up");
          return nodes.size() - 1;
        });
  }

  private static String brief(BigDecimal value) {
    return Dimension.NUMBER.print(value.round(new MathContext(4)));
  }

  private void places(Layout layout, ArrayNode places) {
    for (int i = 0; i < nodes.size(); i++) {
      places.addArray().add(Math.round(1e6 * layout.x(i))).add(Math.round(1e6 * layout.y(i)));
    }
  }
}
