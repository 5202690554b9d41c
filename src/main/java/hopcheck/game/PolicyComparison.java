package hopcheck.game;

import hopcheck.network.Network;
import hopcheck.network.NodeId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Compares the game's policy with the baselines, over all pairs. A pair's exposure under a policy
 * is the largest share of its packets that crosses one link, or one node other than its ends.
 *
 * @param rows the game's policy, if that was asked for, then ECMP and one shortest path
 * @param unavoidable for each link or node that lies on every path of some pairs, how many those
 *     are, the most first. The two directions of a link count together
 */
public record PolicyComparison(
    Network network,
    GameParameters terms,
    long pairs,
    List<Row> rows,
    Map<List<NodeId>, Long> unavoidable) {
  private static final double TIE = 1e-9;

  /**
   * One policy.
   *
   * @param mean the mean exposure of a pair
   * @param whole how many pairs send every packet over one link or node
   * @param gaining how many pairs are exposed less than on one shortest path
   */
  public record Row(Method method, double mean, long whole, long gaining) {}

  /** Tells {@code solved} how many pairs each finished target has, from any thread. */
  public static PolicyComparison of(
      Network network, GameParameters terms, Method asked, IntConsumer solved) {
    List<Method> methods =
        asked.isOptimal()
            ? List.of(asked, Method.ECMP, Method.SHORTEST)
            : List.of(Method.ECMP, Method.SHORTEST);
    List<Game> games = methods.stream().map(method -> new Game(network, terms, method)).toList();
    boolean nodes = terms.attack() == GameParameters.Scanned.NODES;
    Digraph graph = games.get(0).graph();
    AtomicLongArray forced = new AtomicLongArray(nodes ? graph.vertices : graph.arcs());
    List<Tally> tallies =
        IntStream.range(0, graph.vertices)
            .parallel()
            .mapToObj(
                target -> {
                  Dominators dominators = new Dominators(graph, target);
                  IntStream.range(0, forced.length())
                      .forEach(
                          place ->
                              forced.addAndGet(
                                  place,
                                  nodes
                                      ? dominators.throughVertex(place)
                                      : dominators.throughArc(place)));
                  Tally tally =
                      Tally.of(games.stream().map(game -> game.exposures(target)).toList());
                  solved.accept(tally.pairs());
                  return tally;
                })
            .toList();
    long pairs = tallies.stream().mapToLong(Tally::pairs).sum();
    List<Row> rows =
        IntStream.range(0, methods.size())
            .mapToObj(
                i ->
                    new Row(
                        methods.get(i),
                        tallies.stream().mapToDouble(tally -> tally.sums().get(i)).sum() / pairs,
                        tallies.stream().mapToLong(tally -> tally.whole().get(i)).sum(),
                        tallies.stream().mapToLong(tally -> tally.gaining().get(i)).sum()))
            .toList();
    Map<List<NodeId>, Long> places = new LinkedHashMap<>();
    for (int place = 0; place < forced.length(); place++) {
      if (forced.get(place) > 0) {
        places.merge(
            games.get(0).place(nodes ? graph.arcs() + place : place).stream().sorted().toList(),
            forced.get(place),
            Long::sum);
      }
    }
    Map<List<NodeId>, Long> ranked = new LinkedHashMap<>();
    places.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .forEach(place -> ranked.put(place.getKey(), place.getValue()));
    return new PolicyComparison(network, terms, pairs, rows, ranked);
  }

  /** What the attacker watches, as a word for the report: a link or a node. */
  public String place() {
    return terms.attack() == GameParameters.Scanned.NODES ? "node" : "link";
  }

  /** The figures of one target, for each policy. */
  private record Tally(int pairs, List<Double> sums, List<Long> whole, List<Long> gaining) {
    static Tally of(List<double[]> exposures) {
      double[] shortest = exposures.get(exposures.size() - 1);
      return new Tally(
          shortest.length,
          exposures.stream().map(all -> Arrays.stream(all).sum()).toList(),
          exposures.stream()
              .map(all -> Arrays.stream(all).filter(one -> one > 1 - TIE).count())
              .toList(),
          exposures.stream()
              .map(
                  all ->
                      IntStream.range(0, all.length)
                          .filter(i -> all[i] < shortest[i] - TIE)
                          .count())
              .toList());
    }
  }
}
