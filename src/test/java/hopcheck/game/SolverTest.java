package hopcheck.game;

import static hopcheck.game.Boards.S;
import static hopcheck.game.Boards.T;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hopcheck.Fixtures;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.network.file.NetworkFile;
import hopcheck.text.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.alg.flow.PushRelabelMFImpl;
import org.jgrapht.graph.DefaultDirectedWeightedGraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One suite for the fast solvers and the linear programs. */
class SolverTest {
  private static final String THREE_PATHS =
      "{ 0 -- a -- 1; 0 -- b -- c -- 1; 0 -- d -- e -- f -- 1 }";

  /** Computed with HiGHS. */
  @ParameterizedTest
  @EnumSource(names = {"FAST", "LP"})
  void germany50HasItsReferenceValues(Method method) {
    Network network =
        NetworkFile.read(
                Source.read(Fixtures.corpus("topologies/sndlib/germany50.json")),
                Attributes.NONE,
                false)
            .network();
    NodeId hamburg = new NodeId("21");
    Map.of(
            Boards.offline(0, GameParameters.Scanned.LINKS), 0.25,
            Boards.offline(0.1, GameParameters.Scanned.LINKS), 0.439180326,
            Boards.offline(1, GameParameters.Scanned.LINKS), 10.666666667,
            Boards.online(100), 50.583333333,
            Boards.online(45), 26.520833333)
        .forEach(
            (terms, value) ->
                assertThat(
                        new Game(network, terms, method)
                            .solve(hamburg, new NodeId("34"))
                            .value(hamburg)
                            .doubleValue())
                    .isCloseTo(value, within(1e-8)));
  }

  /** By hand: a path of h hops carries flow 1/2^(h-1), so the value is 1/(1/2 + 1/4 + 1/8). */
  @ParameterizedTest
  @EnumSource(names = {"FAST", "LP"})
  void threePathsShareByTheirLengths(Method method) {
    Network network = Boards.network(THREE_PATHS);
    for (GameParameters.Scanned attack : GameParameters.Scanned.values()) {
      Table table = Boards.solve(network, Boards.offline(1, attack), method);
      assertThat(Boards.value(table)).isCloseTo(8 / 7.0, within(1e-9));
      assertThat(Boards.routed(table, new Arc(S, new NodeId("a"))))
          .isCloseTo(4 / 7.0, within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FAST", "LP"})
  void theEndsCannotBeAttacked(Method method) {
    Table table =
        Boards.solve(
            Boards.network("{ 0 -- 1; 0 -- a -- 1 }"),
            Boards.offline(0, GameParameters.Scanned.NODES),
            method);
    assertThat(Boards.value(table)).isZero();
    assertThat(table.next()).hasToString("{0={1=1}}");
    assertThat(table.attacker()).hasToString("[Scan[place=[a], probability=1]]");
  }

  @Property(tries = 2000, seed = "61")
  void theorem4AndBothSolversAgree(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Boards.random(random, 8);
    GameParameters terms =
        Boards.offline(
            Boards.pick(random, 0.0, 0.1, 1.0),
            Boards.pick(random, GameParameters.Scanned.values()));
    Table fast = Boards.solve(network, terms, Method.FAST);
    Table lp = Boards.solve(network, terms, Method.LP);
    assertThat(Boards.value(fast)).isCloseTo(Boards.value(lp), within(1e-8));
    assertOfflineSaddle(network, terms, fast);
    assertOfflineSaddle(network, terms, lp);
  }

  @Property(tries = 1000, seed = "62")
  void theorem4HoldsForExtremeEpsilons(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Boards.random(random, 9);
    GameParameters terms =
        Boards.offline(
            Boards.pick(random, 1e-14, 1e-9, 100.0, 1e9),
            Boards.pick(random, GameParameters.Scanned.values()));
    assertOfflineSaddle(network, terms, Boards.solve(network, terms, Method.FAST));
  }

  @Property(tries = 1000, seed = "63")
  void theorem1AndBothSolversAgree(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Boards.random(random, 7);
    GameParameters terms = Boards.online(Boards.pick(random, 0.0, 10.0, 45.0, 100.0));
    Table fast = Boards.solve(network, terms, Method.FAST);
    Table lp = Boards.solve(network, terms, Method.LP);
    assertThat(Boards.value(fast)).isCloseTo(Boards.value(lp), within(1e-8));
    assertOnlineSaddle(network, terms, fast);
    assertOnlineSaddle(network, terms, lp);
  }

  /** Statement 2, with each node's game solved by bisection. */
  @Property(tries = 100, seed = "64")
  void theorem1IterationConvergesFromAnyStart(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Boards.random(random, 7);
    GameParameters terms = Boards.online(45);
    Map<NodeId, BigDecimal> optimum = Boards.solve(network, terms, Method.FAST).cost();
    Map<NodeId, Double> cost = new HashMap<>();
    optimum.keySet().forEach(node -> cost.put(node, 200 * random.nextDouble()));
    for (int round = 0; round < 300; round++) {
      Map<NodeId, Double> before = Map.copyOf(cost);
      cost.replaceAll((node, old) -> node.equals(T) ? 0 : bisect(network, terms, node, before));
    }
    optimum.forEach(
        (node, v) -> assertThat(cost.get(node)).isCloseTo(v.doubleValue(), within(1e-6)));
  }

  @Property(tries = 1500, seed = "65")
  void largerGamesAreCertifiedWhateverTheirScale(@ForAll long seed) {
    Random random = new Random(seed);
    Network network = Boards.random(random, 80);
    GameParameters terms =
        random.nextInt(3) == 0
            ? Boards.online(Boards.pick(random, 1e-300, 1e-13, 1e-9, 1e12, 1e100))
            : Boards.offline(
                Boards.pick(random, 0.0, 1e-13, 0.01, 100.0, 1e6, 1e100),
                Boards.pick(random, GameParameters.Scanned.values()));
    Table table = Boards.solve(network, terms, Method.FAST);
    assertThat(table.next()).containsKey(S);
    assertThat(table).isEqualTo(Boards.solve(network, terms, Method.FAST));
  }

  @Property(tries = 200, seed = "66")
  void withNoEpsilonTheValueIsOneOverJGraphTsMaximumFlow(@ForAll long seed) {
    Network network = Boards.random(new Random(seed), 60);
    var peer =
        new DefaultDirectedWeightedGraph<NodeId, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    network.nodes().forEach(peer::addVertex);
    for (Arc link : network.arcs().keySet()) {
      double scan = Boards.attribute(network, link, Attribute.SCAN, 1);
      peer.setEdgeWeight(peer.addEdge(link.from(), link.to()), scan == 0 ? 1e6 : 1 / scan);
    }
    assertThat(Boards.value(Boards.solve(network, GameParameters.MAXIMUM_FLOW, Method.FAST)))
        .isCloseTo(1 / new PushRelabelMFImpl<>(peer).getMaximumFlowValue(S, T), within(2e-6));
  }

  @Test
  void aLongLineAtALargeEpsilonHasItsExactValue() {
    NodeId end = new NodeId("200");
    CertifiedPolicy solution =
        new Game(
                Boards.network("line of 201 nodes"),
                Boards.offline(100, GameParameters.Scanned.LINKS),
                Method.FAST)
            .solve(S, end);
    assertThat(
            solution
                .value(S)
                .divide(BigDecimal.valueOf(101).pow(199), MathContext.DECIMAL64)
                .doubleValue())
        .isCloseTo(1, within(1e-12));
    assertThat(solution.table(List.of()).next()).hasSize(200);
  }

  @Test
  void everyRealNetworkIsCertified() throws IOException {
    Path folder = Fixtures.corpus("topologies");
    List<String> rows = Files.readAllLines(folder.resolve("counts.csv"));
    int solved = 0;
    for (String row : rows.subList(1, rows.size())) {
      if (row.contains("meshviewer")) {
        continue;
      }
      Path file = folder.resolve(row.substring(0, row.indexOf(',')));
      Network network = NetworkFile.read(Source.read(file), Attributes.NONE, false).network();
      List<NodeId> nodes = List.copyOf(network.nodes());
      Random random = new Random(1);
      List<GameParameters> all = new ArrayList<>(List.of(Boards.online(100)));
      for (GameParameters.Scanned attack : GameParameters.Scanned.values()) {
        DoubleStream.of(0, 0.1, 100).forEach(epsilon -> all.add(Boards.offline(epsilon, attack)));
      }
      for (GameParameters terms : all) {
        Game game = new Game(network, terms, Method.FAST);
        for (int i = 0; i < 10; i++) {
          NodeId target = nodes.get(random.nextInt(nodes.size()));
          List<NodeId> sources = game.sources(target);
          if (!sources.isEmpty()) {
            NodeId source = sources.get(random.nextInt(sources.size()));
            assertThat(game.solve(source, target).value(source)).isNotNegative();
            solved++;
          }
        }
      }
    }
    assertThat(solved).isGreaterThan(4000);
  }

  @Test
  void aSmallPenaltyUsesMostOfEcmpsLinksAndNoneUsesAll() {
    Network network =
        NetworkFile.read(
                Source.read(Fixtures.corpus("topologies/sndlib/germany50.json")),
                Attributes.NONE,
                false)
            .network();
    BiFunction<Double, Method, Integer> links =
        (penalty, method) ->
            new Game(network, Boards.online(penalty), method)
                .solveOnline(S).table(List.of()).next().values().stream().mapToInt(Map::size).sum();
    assertThat(links.apply(100.0, Method.ECMP))
        .isEqualTo(links.apply(0.0, Method.FAST))
        .isEqualTo(69);
    assertThat(links.apply(100.0, Method.SHORTEST)).isEqualTo(49);
    assertThat(links.apply(1e-3, Method.FAST)).isEqualTo(66);
  }

  /** Against no attack the best route takes 2, whatever cost is claimed for it. */
  @Test
  void theOnlineCertificateBelievesNoClaimedCost() {
    OnlineGame game =
        new Game(Boards.network("{ 0 -- a -- 1 }"), GameParameters.MAXIMUM_FLOW, Method.FAST)
            .online();
    for (double claim : new double[] {2, 2.000001, 9}) {
      double[] bounds =
          OnlineCertificate.bestRoute(
              game, new double[4], new double[] {claim, 0, 1}, new int[] {0, 2}, 1);
      assertThat(bounds[0]).isEqualTo(2);
    }
  }

  /** The vertices are 0, 1 and a, and the arcs 0 to a, 1 to a, a to 0 and a to 1. */
  @Test
  void theOnlineCertificateBelievesNoClaimedOrder() {
    OnlineGame game =
        new Game(Boards.network("{ 0 -- a -- 1 }"), GameParameters.MAXIMUM_FLOW, Method.FAST)
            .online();
    BiFunction<double[], int[], Double> cost =
        (route, order) ->
            OnlineCertificate.bestAttack(
                    game, new OnlineStrategies(route, new double[4], order), new int[] {0, 2}, 1)
                .cost()[0];
    double[] straight = {1, 0, 0, 1};
    assertThat(cost.apply(straight, new int[] {1, 2, 0})).isEqualTo(2);
    assertThatThrownBy(() -> cost.apply(straight, new int[] {1, 2}))
        .hasMessageContaining("leaves a node out");
    assertThatThrownBy(() -> cost.apply(new double[] {1, 0, 0.5, 0.5}, new int[] {1, 2, 0, 2, 0}))
        .hasMessageContaining("cycle");
    assertThatThrownBy(() -> cost.apply(new double[] {1, 0, 0, 0.5}, new int[] {1, 2, 0}))
        .hasMessageContaining("strands");
  }

  @Test
  void theCertificateRefusesWhatIsNoSaddlePoint() {
    Game game =
        new Game(
            Boards.network("{ 0 -- a -- 1; 0 -- b -- 1 }"),
            GameParameters.MAXIMUM_FLOW,
            Method.FAST);
    OfflineGame offline = game.offline();
    Strategies best = LossyFlow.solve(offline, 0, 1);
    // The arcs are 0a, 0b, 1a, 1b, a0, a1, b0 and b1.
    Wide upper = Certificate.bestAttack(offline, best.route(), 0, 1).cost()[0];
    Wide lower = Certificate.bestRoute(offline, best.attack(), 0, 1)[0];
    Wide uneven =
        Certificate.bestAttack(offline, new double[] {0.51, 0.49, 0, 0, 0, 1, 0, 1}, 0, 1)
            .cost()[0];
    Wide[] oneSided = Strategies.zeros(8);
    oneSided[0] = Wide.ONE;
    Wide[] tooMuch = oneSided.clone();
    tooMuch[1] = Wide.ONE;
    assertThatThrownBy(() -> Certificate.requireEqual(lower, uneven))
        .hasMessageContaining("0.5 to 0.51");
    assertThatThrownBy(
            () ->
                Certificate.requireEqual(Certificate.bestRoute(offline, oneSided, 0, 1)[0], upper))
        .hasMessageContaining("0 to 0.5");
    assertThatThrownBy(() -> Certificate.bestRoute(offline, tooMuch, 0, 1))
        .hasMessageContaining("add up");
    assertThatThrownBy(
            () -> Certificate.bestAttack(offline, new double[] {1, 0, 0, 0, 0.5, 0.5, 0, 0}, 0, 1))
        .hasMessageContaining("cycle");
    assertThatThrownBy(
            () -> Certificate.bestAttack(offline, new double[] {1, 0, 0, 0, 0, 0, 0, 0}, 0, 1))
        .hasMessageContaining("strands");
  }

  /** Definition (9), over every path and every place. */
  private static void assertOfflineSaddle(Network network, GameParameters terms, Table table) {
    Map<List<NodeId>, Double> caught = new HashMap<>();
    double bestRoute = Double.POSITIVE_INFINITY;
    double delivered = 0;
    for (List<NodeId> path : Boards.paths(network, S)) {
      Map<List<NodeId>, Double> costs = new HashMap<>();
      for (int hops = 0; hops + 1 < path.size(); hops++) {
        Arc link = new Arc(path.get(hops), path.get(hops + 1));
        double price = Math.pow(1 + terms.epsilon(), hops);
        if (terms.attack() != GameParameters.Scanned.NODES) {
          costs.put(
              path.subList(hops, hops + 2),
              price * Boards.attribute(network, link, Attribute.SCAN, 1));
        }
        if (terms.attack() != GameParameters.Scanned.LINKS && hops > 0) {
          costs.put(
              List.of(link.from()),
              price * network.scan(link.from()).orElse(BigDecimal.ONE).doubleValue());
        }
      }
      double share = Boards.probability(table, path);
      delivered += share;
      costs.forEach((place, cost) -> caught.merge(place, share * cost, Double::sum));
      bestRoute =
          Math.min(
              bestRoute,
              costs.entrySet().stream()
                  .mapToDouble(e -> e.getValue() * Boards.scanned(table, e.getKey()))
                  .sum());
    }
    double value = Boards.value(table);
    assertThat(delivered).isCloseTo(1, within(1e-9));
    assertThat(bestRoute).isCloseTo(value, within(1e-8 * value));
    assertThat(caught.values().stream().reduce(0.0, Math::max))
        .isCloseTo(value, within(1e-8 * value));
  }

  /** Definition (3): at no node does either side gain by any single link. */
  private static void assertOnlineSaddle(Network network, GameParameters terms, Table table) {
    table
        .next()
        .forEach(
            (node, hops) -> {
              double time = 0;
              double caught = 0;
              double bestLink = Double.POSITIVE_INFINITY;
              double scanned = 0;
              for (NodeId next : network.neighbours(node)) {
                Arc link = new Arc(node, next);
                if (table.cost().containsKey(next)) {
                  double via = table.cost().get(next).doubleValue() + time(network, link);
                  double risk = risk(network, terms, link);
                  time += Boards.routed(table, link) * via;
                  caught = Math.max(caught, Boards.routed(table, link) * risk);
                  bestLink =
                      Math.min(bestLink, via + Boards.scanned(table, List.of(node, next)) * risk);
                  scanned += Boards.scanned(table, List.of(node, next));
                }
              }
              double cost = table.cost().get(node).doubleValue();
              assertThat(time + caught).isCloseTo(cost, within(1e-8));
              assertThat(bestLink).isCloseTo(cost, within(1e-8));
              assertThat(scanned).isCloseTo(1, within(1e-9));
              assertThat(
                      Boards.paths(network, node).stream()
                          .mapToDouble(p -> Boards.probability(table, p))
                          .sum())
                  .isCloseTo(1, within(1e-9));
            });
  }

  /** The highest cost that the attacker can force on every link with scans that add up to 1. */
  private static double bisect(
      Network network, GameParameters terms, NodeId node, Map<NodeId, Double> cost) {
    double low = 0;
    double high = 1000;
    while (high - low > 1e-9) {
      double middle = (low + high) / 2;
      double needed = 0;
      for (NodeId next : network.neighbours(node)) {
        Arc link = new Arc(node, next);
        double gap = middle - cost.getOrDefault(next, 1e9) - time(network, link);
        needed += gap > 0 ? gap / risk(network, terms, link) : 0;
      }
      low = needed <= 1 ? middle : low;
      high = needed <= 1 ? high : middle;
    }
    return low;
  }

  private static double time(Network network, Arc link) {
    return Boards.attribute(network, link, Attribute.METRIC, 1);
  }

  private static double risk(Network network, GameParameters terms, Arc link) {
    double atNode = network.scan(link.from()).map(BigDecimal::doubleValue).orElse(0.1);
    return Boards.attribute(network, link, Attribute.SCAN, atNode)
        * Boards.attribute(network, link, Attribute.PENALTY, terms.penalty());
  }
}
