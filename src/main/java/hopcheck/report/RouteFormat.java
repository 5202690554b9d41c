package hopcheck.report;

import hopcheck.game.Routing;
import hopcheck.game.Table;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Csv;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The forms of the route command's result. Each writes a table as soon as it is solved. */
public enum RouteFormat {
  TXT,
  JSON,
  CSV,
  DOT;

  private static final Pattern OWN_START =
      Pattern.compile(
          String.join(
              "|",
              ".*: .* in the (offline|online) game \\(",
              "\\{\"ok\":true,\"policy\":",
              "from,to,node,next,probability\r?\n",
              "digraph \".* to .*\" \\{\n  \".*\" \\[label=\""));

  /** Whether a file that starts with this text is an earlier output of route, in any format. */
  public static boolean isOwn(String head) {
    return OWN_START.matcher(head).lookingAt();
  }

  /**
   * Whether this format shows each source's game value and the share of its packets that an
   * attacker can see. Those take longer to compute than the next hops.
   */
  public boolean needsJourneys() {
    return this == TXT || this == JSON;
  }

  /** Writes each table as the source of tables delivers it, passing the text on in pieces. */
  public void write(Routing routing, Consumer<Consumer<Table>> tables, Consumer<String> out) {
    switch (this) {
      case TXT -> {
        RouteText text = new RouteText(routing);
        tables.accept(table -> out.accept(String.join("\n", text.of(table)) + "\n\n"));
      }
      case JSON -> json(routing, tables, out);
      case CSV -> {
        out.accept(Csv.row(List.of("from", "to", "node", "next", "probability")));
        tables.accept(table -> out.accept(csv(table)));
      }
      case DOT -> tables.accept(table -> out.accept(dot(routing.network(), table)));
    }
  }

  private static void json(
      Routing routing, Consumer<Consumer<Table>> tables, Consumer<String> out) {
    if (routing.isOneTable()) {
      tables.accept(table -> out.accept(RouteJson.of(routing, List.of(table)) + "\n"));
      return;
    }
    StringBuilder before =
        new StringBuilder(
            RouteJson.of(routing, List.of()).toString().replaceFirst("}$", ",\"tables\":["));
    tables.accept(
        table -> {
          out.accept(before.toString() + RouteJson.of(table));
          before.replace(0, before.length(), ",");
        });
    out.accept("]}\n");
  }

  private static String csv(Table table) {
    StringBuilder rows = new StringBuilder();
    String from = table.source().map(NodeId::text).orElse("");
    String to = table.target().text();
    Table.shares(table.next())
        .forEach(
            (link, share) -> {
              String probability = Dimension.NUMBER.print(share);
              rows.append(
                  Csv.row(List.of(from, to, link.from().text(), link.to().text(), probability)));
            });
    return rows.toString();
  }

  /** Draws a table for Graphviz, with what the attacker scans in red. */
  private static String dot(Network network, Table table) {
    Set<List<NodeId>> scanned = table.scanned();
    Function<List<NodeId>, String> ending = place -> scanned.contains(place) ? ", color=red]" : "]";
    Map<NodeId, SortedMap<NodeId, BigDecimal>> rows = table.reached();
    String title =
        table.source().map(network::name).orElse("all") + " to " + network.name(table.target());
    StringJoiner lines =
        new StringJoiner("\n  ", "digraph " + Markup.dotId(title) + " {\n  ", "\n}\n");
    for (NodeId node : Stream.concat(rows.keySet().stream(), Stream.of(table.target())).toList()) {
      String label = Markup.dotLabel(network.name(node));
      lines.add(Markup.dotId(node.text()) + " [label=" + label + ending.apply(List.of(node)));
    }
    for (Map.Entry<Arc, BigDecimal> share : Table.shares(rows).entrySet()) {
      Arc link = share.getKey();
      String label = Markup.dotId(RouteText.percent(share.getValue()));
      lines.add(
          Markup.dotEdge(link, true)
              + " [label="
              + label
              + ending.apply(List.of(link.from(), link.to())));
    }
    return lines.toString();
  }
}
