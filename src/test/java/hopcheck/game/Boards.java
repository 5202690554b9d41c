package hopcheck.game;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.scenario.ScenarioFile;
import hopcheck.text.Source;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random games, and brute-force judges that share no code with the solvers. */
final class Boards {
  static final NodeId S = new NodeId("0");
  static final NodeId T = new NodeId("1");

  private Boards() {}

  static Network network(String links) {
    return ScenarioFile.network(new Source("test.hop", "network " + links), Path.of("")).network();
  }

  static GameParameters offline(double epsilon, GameParameters.Scanned attack) {
    return new GameParameters(GameParameters.Kind.OFFLINE, epsilon, 1, 0, attack, Attribute.METRIC);
  }

  static GameParameters online(double penalty) {
    return new GameParameters(
        GameParameters.Kind.ONLINE,
        0,
        0.1,
        penalty,
        GameParameters.Scanned.LINKS,
        Attribute.METRIC);
  }

  static Table solve(Network network, GameParameters terms, Method method) {
    return new Game(network, terms, method).solve(S, T).table(List.of(S));
  }

  static double value(Table table) {
    return table.journeys().get(0).value().doubleValue();
  }

  /** With a route from S to T, one-way links, and every attribute at times, zeros included. */
  static Network random(Random random, int mostNodes) {
    int nodes = 2 + random.nextInt(mostNodes - 1);
    boolean plain = random.nextInt(3) == 0;
    Supplier<String> attributes =
        () ->
            plain
                ? ""
                : pick(
                        random,
                        "",
                        "",
                        " scan 0",
                        " scan 0.5",
                        " scan 0." + (1 + random.nextInt(98)))
                    + pick(random, "", " metric 2", " metric 0.5", " metric 1.37")
                    + pick(random, "", "", " penalty 0", " penalty 10", " penalty 333");
    StringBuilder text = new StringBuilder("{ 0");
    for (int node = 2; node < nodes; node += 1 + random.nextInt(3)) {
      text.append(" -> " + node + attributes.get() + "; " + node);
    }
    text.append(" -> 1" + attributes.get());
    for (int i = random.nextInt(3 * nodes); i > 0; i--) {
      text.append("; " + random.nextInt(nodes) + pick(random, " -- ", " -- ", " -> "));
      text.append(random.nextInt(nodes) + attributes.get());
    }
    for (int node = 0; node < nodes && !plain; node++) {
      text.append("; " + node + pick(random, "", "", "", " scan 0", " scan 0.25"));
    }
    return network(text + " }");
  }

  @SafeVarargs
  static <A> A pick(Random random, A... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Every loop-free path from a node to T. */
  static List<List<NodeId>> paths(Network network, NodeId from) {
    List<List<NodeId>> paths = new ArrayList<>();
    Deque<List<NodeId>> open = new ArrayDeque<>(List.of(List.of(from)));
    while (!open.isEmpty()) {
      List<NodeId> path = open.pop();
      NodeId last = path.get(path.size() - 1);
      if (last.equals(T)) {
        paths.add(path);
      } else {
        network.neighbours(last).stream()
            .filter(next -> !path.contains(next))
            .forEach(next -> open.push(Stream.concat(path.stream(), Stream.of(next)).toList()));
      }
    }
    return paths;
  }

  static List<Arc> links(List<NodeId> path) {
    return IntStream.range(1, path.size())
        .mapToObj(i -> new Arc(path.get(i - 1), path.get(i)))
        .toList();
  }

  static double routed(Table table, Arc link) {
    return table
        .next()
        .getOrDefault(link.from(), new TreeMap<>())
        .getOrDefault(link.to(), BigDecimal.ZERO)
        .doubleValue();
  }

  static double probability(Table table, List<NodeId> path) {
    return links(path).stream().mapToDouble(link -> routed(table, link)).reduce(1, (a, b) -> a * b);
  }

  static double scanned(Table table, List<NodeId> place) {
    return table.attacker().stream()
        .filter(scan -> scan.place().equals(place))
        .mapToDouble(scan -> scan.probability().doubleValue())
        .sum();
  }

  static double attribute(Network network, Arc link, Attribute attribute, double otherwise) {
    return network
        .attributes(link)
        .orElseThrow()
        .get(attribute)
        .map(BigDecimal::doubleValue)
        .orElse(otherwise);
  }
}
