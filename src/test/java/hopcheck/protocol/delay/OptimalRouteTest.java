package hopcheck.protocol.delay;

import static hopcheck.Fixtures.figure;
import static org.assertj.core.api.Assertions.assertThat;

import hopcheck.Fixtures;
import hopcheck.harness.Route;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.sim.Run;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** The paper's two promises on random networks, against a search of every path. */
class OptimalRouteTest {
  private record Link(int from, int to, BigDecimal weight) {}

  @Provide
  Arbitrary<String> valid() {
    return Arbitraries.of(
        Stream.of("distance", "reliability", "flow")
            .flatMap(
                kind ->
                    Stream.of("linear", "log")
                        .flatMap(
                            mapping ->
                                Stream.of("differential", "global", "local")
                                    .filter(
                                        timing ->
                                            !timing.equals("local")
                                                || kind.equals("reliability")
                                                    == mapping.equals("log"))
                                    .map(
                                        timing ->
                                            "kind %s; mapping %s; timing %s; scale 1s"
                                                .formatted(kind, mapping, timing))))
            .toList());
  }

  /** All 15 combinations, each on 40 networks. */
  @net.jqwik.api.Tag("slow")
  @Property(generation = GenerationMode.EXHAUSTIVE)
  void withNoLatencyTheRouteIsTheBestAndNoNodeBroadcastsTwice(
      @ForAll("valid") String settings, @ForAll @IntRange(min = 1, max = 40) int seed) {
    String kind = settings.split("[ ;]", -1)[1];
    List<Link> links = links(kind, new Random(seed));
    RunResult run = run("delay-ordered", settings, links, "0ms");
    assertThat(run.routes())
        .singleElement()
        .satisfies(
            route -> {
              assertThat(route.metric()).isEqualByComparingTo(best(kind, links));
              assertThat(value(kind, links, route)).isEqualByComparingTo(route.metric());
            });
    // Each node that a request can reach without passing the destination sends one.
    assertThat(figure(run, "rreq-sent").longValue())
        .isEqualTo(
            paths(links, List.of(0))
                .map(path -> path.get(path.size() - 1))
                .filter(node -> node != 1)
                .distinct()
                .count());
    assertThat(run.violations()).isEmpty();
  }

  @Property(tries = 300, seed = "5")
  void aVerdictOnOptimalityIsTheOracles(
      @ForAll("kinds") String kind, @ForAll("protocols") String protocol, @ForAll long seed) {
    List<Link> links = links(kind, new Random(seed));
    RunResult run = run(protocol, "kind " + kind, links, "20ms");
    boolean optimal =
        run.routes().stream()
            .anyMatch(route -> value(kind, links, route).compareTo(best(kind, links)) == 0);
    assertThat(run.properties())
        .containsEntry("optimality", optimal ? Verdict.HOLDS : Verdict.VIOLATED);
    assertThat(optimal || !protocol.equals("better-requests")).isTrue();
  }

  @Property(tries = 200, seed = "6")
  void underLocalTimingLatencyAddsToEachLinksWeight(
      @ForAll long seed, @ForAll @IntRange(max = 50) int latency) {
    List<Link> links = links("distance", new Random(seed));
    List<Link> heavier =
        links.stream()
            .map(l -> new Link(l.from(), l.to(), l.weight().add(BigDecimal.valueOf(latency, 1))))
            .toList();
    Route route =
        run("delay-ordered", "timing local; scale 10ms", links, latency + "ms").routes().get(0);
    assertThat(value("distance", heavier, route)).isEqualByComparingTo(best("distance", heavier));
  }

  @Property(tries = 200, seed = "7")
  void srpQosWithOrderingFindsTheBestToo(
      @ForAll("kinds") String kind, @ForAll boolean global, @ForAll long seed) {
    List<Link> links = links(kind, new Random(seed));
    String aggregate = Map.of("distance", "add", "reliability", "product", "flow", "min").get(kind);
    RunResult run =
        run(
            "srp-qos",
            "ordering delay; aggregate " + aggregate + (global ? "; timing global" : ""),
            links,
            "0ms");
    assertThat(value(kind, links, run.routes().get(0))).isEqualByComparingTo(best(kind, links));
    assertThat(run.violations()).isEmpty();
  }

  @Provide
  Arbitrary<String> kinds() {
    return Arbitraries.of("distance", "reliability", "flow");
  }

  @Provide
  Arbitrary<String> protocols() {
    return Arbitraries.of("delay-ordered", "first-request", "dsr", "best-reply", "better-requests");
  }

  /** A connected network from node 0 to node 1, with ties and links that cost nothing. */
  private static List<Link> links(String kind, Random random) {
    List<Integer> nodes =
        new ArrayList<>(IntStream.range(0, 3 + random.nextInt(6)).boxed().toList());
    Collections.shuffle(nodes, random);
    List<Link> links = new ArrayList<>();
    for (int i = 1; i < nodes.size(); i++) {
      int parent = random.nextInt(i);
      for (int j = 0; j < i; j++) {
        if (j == parent || random.nextInt(3) == 0) {
          links.add(
              new Link(
                  nodes.get(i),
                  nodes.get(j),
                  kind.equals("reliability")
                      ? BigDecimal.valueOf(5L * random.nextInt(1, 21), 2)
                      : BigDecimal.valueOf(random.nextInt(7) + (kind.equals("flow") ? 1 : 0))));
        }
      }
    }
    return links;
  }

  private static RunResult run(String protocol, String settings, List<Link> links, String latency) {
    String network =
        links.stream()
            .map(l -> l.from() + " -- " + l.to() + " metric " + l.weight() + " delay " + latency)
            .collect(Collectors.joining("; "));
    return Run.play(
        Fixtures.scenario(
            "network { %s }; protocol %s { %s }; discover 0 -> 1"
                .formatted(network, protocol, settings)));
  }

  private static BigDecimal best(String kind, List<Link> links) {
    Stream<BigDecimal> values =
        paths(links, List.of(0))
            .filter(path -> path.contains(1))
            .map(path -> value(kind, links, path));
    return values.reduce(kind.equals("distance") ? BigDecimal::min : BigDecimal::max).orElseThrow();
  }

  private static Stream<List<Integer>> paths(List<Link> links, List<Integer> path) {
    int last = path.get(path.size() - 1);
    return Stream.concat(
        Stream.of(path),
        links.stream()
            .filter(l -> last != 1 && (l.from() == last || l.to() == last))
            .map(l -> l.from() + l.to() - last)
            .filter(next -> !path.contains(next))
            .flatMap(next -> paths(links, Stream.concat(path.stream(), Stream.of(next)).toList())));
  }

  private static BigDecimal value(String kind, List<Link> links, Route route) {
    return value(
        kind, links, route.path().stream().map(node -> Integer.valueOf(node.text())).toList());
  }

  private static BigDecimal value(String kind, List<Link> links, List<Integer> path) {
    return IntStream.range(1, path.size())
        .mapToObj(
            i ->
                links.stream()
                    .filter(
                        l -> Set.of(l.from(), l.to()).equals(Set.of(path.get(i - 1), path.get(i))))
                    .findFirst()
                    .orElseThrow()
                    .weight())
        .reduce(
            kind.equals("distance")
                ? BigDecimal::add
                : kind.equals("flow") ? BigDecimal::min : BigDecimal::multiply)
        .orElseThrow();
  }
}
