package hopcheck.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import hopcheck.game.Table;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The JSON for one picture of a network. It names nodes by their index. */
final class Drawing {
  private final Network network;
  private final Map<NodeId, Integer> indices;
  private final ArrayNode nodes;
  private final ArrayNode overlays;

  Drawing(ObjectNode picture, Network network) {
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
  void overlay(Route route, String title) {
    ObjectNode overlay = overlays.addObject().put("title", title).put("of", "route");
    ArrayNode arcs = overlay.putArray("arcs");
    List<NodeId> path = route.path().stream().filter(indices::containsKey).toList();
    for (int i = 1; i < path.size(); i++) {
      Arc link = new Arc(path.get(i - 1), path.get(i));
      arc(arcs, link).put("share", 1).put("unreal", !network.has(link));
    }
  }

  void overlay(Table table) {
    String title = RouteText.ends(network, table);
    ObjectNode overlay = overlays.addObject().put("title", title).put("of", "next hop");
    ArrayNode ends = overlay.putArray("ends").add(index(table.target()));
    table.source().map(this::index).ifPresent(ends::add);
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
                    .put("scanned", scanned.contains(List.of(link.from(), link.to()))));
  }

  private ObjectNode arc(ArrayNode arcs, Arc link) {
    return arcs.addObject().put("from", index(link.from())).put("to", index(link.to()));
  }

  private int index(NodeId node) {
    return Objects.requireNonNull(indices.get(node));
  }

  private void places(Layout layout, ArrayNode places) {
    for (int i = 0; i < nodes.size(); i++) {
      places.addArray().add(Math.round(1e6 * layout.x(i))).add(Math.round(1e6 * layout.y(i)));
    }
  }
}
