package hopcheck.protocol.delay;

import static hopcheck.Fixtures.figure;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.harness.Settings;
import hopcheck.harness.Step;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.result.RunResult;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Topology;
import hopcheck.sim.Run;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Computes the tables of docs/route-quality.md, with JGraphT's Dijkstra as the measure of the best.
 */
class RouteQualityTest {
  private static final int DISCOVERIES = 100;
  private static final List<String> PROTOCOLS =
      List.of("first-request", "dsr", "best-reply", "better-requests", "delay-ordered");

  /** Where discoveries take place, for a link delay. */
  private record Ground(
      String settings,
      String mapping,
      double scaleMillis,
      Function<String, List<Scenario>> discoveries) {
    boolean reliability() {
      return !mapping.isEmpty();
    }
  }

  private record Outcome(double quality, RunResult run) {}

  private static Ground leipzig() {
    Path file = Fixtures.corpus("topologies/freifunk/leipzig.json");
    return new Ground(
        "kind reliability; using reliability",
        "mapping log;",
        300,
        delay -> {
          Topology mesh =
              Fixtures.scenario(
                      "network from \"%s\" { delay %s }; protocol dsr; discover 0 -> 1"
                          .formatted(file, delay))
                  .topology();
          return IntStream.range(0, DISCOVERIES).mapToObj(seed -> between(mesh, seed)).toList();
        });
  }

  private static Ground random() {
    return new Ground(
        "",
        "",
        10,
        delay ->
            IntStream.range(0, DISCOVERIES)
                .mapToObj(
                    seed ->
                        between(
                            Fixtures.scenario(
                                    "seed %d; network random of 100 nodes in 1km by 1km with range 200m { metric 1 to 10; delay %s }; protocol dsr; discover 0 -> 1"
                                        .formatted(seed, delay))
                                .topology(),
                            seed))
                .toList());
  }

  /** A random pair of nodes that some path of working links joins. */
  private static Scenario between(Topology topology, int seed) {
    List<NodeId> nodes = List.copyOf(topology.network().nodes());
    SplittableRandom random = new SplittableRandom(seed);
    while (true) {
      Step.Discover pair =
          new Step.Discover(
              nodes.get(random.nextInt(nodes.size())), nodes.get(random.nextInt(nodes.size())));
      if (!pair.source().equals(pair.target()) && best(topology.network(), pair, true) > 0) {
        return new Scenario(
            "",
            1,
            topology,
            Fixtures.discovery("dsr", "S -- T", "", "").protocol(),
            Settings.DEFAULT,
            List.of(),
            List.of(new Scenario.Timed(Duration.ZERO, pair)),
            List.of(),
            Optional.empty(),
            List.of(),
            List.of());
      }
    }
  }

  private static double best(Network network, Step.Discover pair, boolean reliability) {
    var graph =
        new SimpleDirectedWeightedGraph<NodeId, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    network.nodes().forEach(graph::addVertex);
    network
        .arcs()
        .keySet()
        .forEach(
            arc ->
                graph.setEdgeWeight(
                    graph.addEdge(arc.from(), arc.to()),
                    reliability
                        ? -Math.log(network.attribute(arc, Attribute.RELIABILITY).doubleValue())
                        : network.attribute(arc, Attribute.METRIC).doubleValue()));
    double weight = new DijkstraShortestPath<>(graph).getPathWeight(pair.source(), pair.target());
    return reliability ? Math.exp(-weight) : weight;
  }

  private static List<Outcome> measure(
      Ground ground, List<Scenario> discoveries, String protocol, String settings) {
    Scenario chosen = Fixtures.discovery(protocol, "S -- T", settings + ground.settings(), "");
    return discoveries.stream()
        .map(
            s -> {
              RunResult run =
                  Run.play(
                      new Scenario(
                          "",
                          1,
                          s.topology(),
                          chosen.protocol(),
                          chosen.settings(),
                          List.of(),
                          s.timeline(),
                          List.of(),
                          Optional.empty(),
                          List.of(),
                          List.of()));
              double best =
                  best(s.network(), (Step.Discover) s.events().get(0), ground.reliability());
              double quality =
                  run.routes().stream()
                      .mapToDouble(route -> route.actual().orElseThrow().doubleValue())
                      .map(value -> ground.reliability() ? value / best : best / value)
                      .max()
                      .orElseThrow();
              return new Outcome(quality, run);
            })
        .toList();
  }

  private static String quality(List<Outcome> outcomes) {
    return String.format(
        Locale.ROOT,
        "%d | %.3f",
        outcomes.stream().filter(o -> o.quality() > 1 - 1e-9).count(),
        outcomes.stream().mapToDouble(Outcome::quality).average().orElseThrow());
  }

  private static double mean(List<Outcome> outcomes, String name) {
    return outcomes.stream()
        .mapToDouble(o -> figure(o.run(), name).doubleValue())
        .average()
        .orElseThrow();
  }

  private static void assertTable(Stream<String> rows) throws IOException {
    assertThat(Files.readString(Path.of("docs/route-quality.md")))
        .contains(rows.map(row -> "| " + row + " |\n").collect(Collectors.joining()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theProtocolsCompareAsTheTableSays(boolean mesh) throws IOException {
    Ground ground = mesh ? leipzig() : random();
    List<Scenario> discoveries = ground.discoveries().apply("1ms");
    assertTable(
        PROTOCOLS.stream()
            .map(
                protocol -> {
                  List<Outcome> outcomes =
                      measure(
                          ground,
                          discoveries,
                          protocol,
                          protocol.equals("delay-ordered") ? ground.mapping() : "");
                  return String.format(
                      Locale.ROOT,
                      "`%s` | %s | %.1f | %.1f | %.1f ms",
                      protocol,
                      quality(outcomes),
                      mean(outcomes, "rreq-sent"),
                      mean(outcomes, "rrep-sent"),
                      1000 * mean(outcomes, "setup-time"));
                }));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void qualityFallsWithLatencyAsTheTableSays(boolean mesh) throws IOException {
    Ground ground = mesh ? leipzig() : random();
    assertTable(
        (mesh
                ? Stream.of("0", "0.001", "0.01", "0.03", "0.1", "0.3", "1")
                : Stream.of("0", "0.1", "0.3", "1", "3", "10"))
            .map(
                ratio -> {
                  List<Scenario> discoveries =
                      ground
                          .discoveries()
                          .apply(
                              new BigDecimal(ratio)
                                      .multiply(BigDecimal.valueOf(ground.scaleMillis()))
                                  + "ms");
                  return ratio
                      + Stream.of("differential", "global", "local")
                          .map(
                              timing ->
                                  " | "
                                      + quality(
                                          measure(
                                              ground,
                                              discoveries,
                                              "delay-ordered",
                                              ground.mapping() + "timing " + timing + ";")))
                          .collect(Collectors.joining());
                }));
  }
}
