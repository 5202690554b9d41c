package hopcheck.report;

import hopcheck.game.GameParameters;
import hopcheck.game.Routing;
import hopcheck.game.Table;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Collectors;

/** Next-hop tables, as text. */
final class RouteText {
  private static final MathContext SHOWN = new MathContext(9);
  private static final MathContext SHARES = new MathContext(4);

  private final Routing routing;
  private final Network network;

  RouteText(Routing routing) {
    this.routing = routing;
    this.network = routing.network();
  }

  List<String> of(Table table) {
    Page page = new Page().paragraph(heading(table));
    if (table.source().isPresent()) {
      Table.Journey journey = table.journeys().get(0);
      page.paragraph(meaning(table, journey)).paragraph(journey(journey));
    } else {
      Map<NodeId, Table.Journey> journeys = new LinkedHashMap<>();
      table.journeys().forEach(journey -> journeys.put(journey.source(), journey));
      page.section("From:", Page.table(journeys, network::name, (node, way) -> summary(way)));
    }
    Map<NodeId, SortedMap<NodeId, BigDecimal>> next = table.reached();
    boolean online = routing.terms().kind() == GameParameters.Kind.ONLINE;
    Map<List<NodeId>, BigDecimal> scans = new LinkedHashMap<>();
    table.attacker().stream()
        .filter(scan -> !online || next.containsKey(scan.place().get(0)))
        .forEach(scan -> scans.put(scan.place(), scan.probability()));
    return page.section("Next hops:", nextHops(network, table))
        .section(
            routing.method().isOptimal() ? "The attacker scans:" : "The best attack on it scans:",
            Page.table(scans, this::place, (place, probability) -> percent(probability)))
        .lines();
  }

  static String percent(BigDecimal share) {
    return Dimension.NUMBER.print(share.scaleByPowerOfTen(2).round(SHARES)) + "%";
  }

  /** Names a table's source and target, as in "S to T". */
  static String ends(Network network, Table table) {
    return table.source().map(network::name).orElse("Every node")
        + " to "
        + network.name(table.target());
  }

  private String heading(Table table) {
    GameParameters terms = routing.terms();
    String game =
        terms.kind() == GameParameters.Kind.ONLINE
            ? "the online game (scan %s, penalty %s)"
                .formatted(number(terms.scan()), number(terms.penalty()))
            : "the offline game (epsilon %s, scan %s, attack %s)"
                .formatted(number(terms.epsilon()), number(terms.scan()), Words.of(terms.attack()));
    return "%s: %s in %s"
        .formatted(
            ends(network, table),
            switch (routing.method()) {
              case ECMP -> "ECMP";
              case SHORTEST -> "one shortest path";
              case FAST, LP -> "the best policy";
            },
            game);
  }

  /** What the answer means, for a reader who does not know the game. */
  private List<String> meaning(Table table, Table.Journey journey) {
    GameParameters terms = routing.terms();
    List<String> sentences = new ArrayList<>();
    journey.exposure().stream()
        .limit(1)
        .forEach(
            one ->
                sentences.add(
                    (terms.attack() == GameParameters.Scanned.NODES
                            ? seenOnOneLink(table.busiestNode()).replace("link", "node")
                            : seenOnOneLink(one.bound()))
                        + "."));
    String value = number(journey.value().round(SHARES));
    String cost =
        terms.kind() == GameParameters.Kind.ONLINE
            ? "a packet takes a time of "
                + value
                + " on average, with the penalties for being caught"
            : terms.epsilon() == 0
                ? percent(journey.value()) + " of the packets are caught"
                : "a packet costs "
                    + value
                    + " on average, where one that is caught after t hops costs "
                    + number(1 + terms.epsilon())
                    + "^t";
    sentences.add(
        "Under the best attack, "
            + cost
            + "."
            + (journey.lowerBound().isPresent() ? " No policy does better." : ""));
    return sentences;
  }

  static String seenOnOneLink(BigDecimal share) {
    return share.compareTo(BigDecimal.ONE) == 0
        ? "One watched link can see every packet"
        : "One watched link sees at most " + percent(share) + " of the packets";
  }

  private List<String> journey(Table.Journey journey) {
    Map<String, String> rows = new LinkedHashMap<>();
    for (int i = 0;
        i < journey.exposure().size() && routing.terms().attack() != GameParameters.Scanned.NODES;
        i++) {
      Table.Exposure exposure = journey.exposure().get(i);
      List<String> links =
          exposure.links().stream().map(link -> place(List.of(link.from(), link.to()))).toList();
      rows.put(
          "seen on " + Words.count(i + 1L, "link"),
          (exposure.exact() ? "" : "at most " + percent(exposure.bound()) + " (a bound), and ")
              + percent(exposure.share())
              + " on "
              + Words.list(links, "and"));
    }
    rows.put("expected hops", number(journey.hops()));
    rows.put(
        "value",
        number(journey.value())
            + (journey.lowerBound().isPresent() ? ", certified" : " under the best attack"));
    return Page.table(rows, text -> text);
  }

  private static String summary(Table.Journey journey) {
    return "seen on 1 / 2 / 3 links: %s; %s hops; value %s"
        .formatted(
            journey.exposure().stream()
                .map(exposure -> (exposure.exact() ? "" : "at most ") + percent(exposure.bound()))
                .collect(Collectors.joining(" / ")),
            number(journey.hops().round(SHARES)),
            number(journey.value()));
  }

  static List<String> nextHops(Network network, Table table) {
    return Page.table(
        table.reached(),
        network::name,
        (node, hops) ->
            hops.entrySet().stream()
                .map(hop -> network.name(hop.getKey()) + " " + percent(hop.getValue()))
                .collect(Collectors.joining(", ")));
  }

  private String place(List<NodeId> place) {
    return place.stream().map(network::name).collect(Collectors.joining(" -> "));
  }

  static String number(double value) {
    return number(BigDecimal.valueOf(value));
  }

  private static String number(BigDecimal value) {
    return Dimension.NUMBER.print(value.round(SHOWN));
  }
}
