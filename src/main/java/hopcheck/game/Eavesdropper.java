package hopcheck.game;

import hopcheck.network.Arc;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds the few links on which an eavesdropper would see the most packets (the paper's figure 5). A
 * packet that crosses two of them is seen once, so a link adds less the more are watched already.
 * That gives the bound of a branch-and-bound search.
 */
final class Eavesdropper {
  /** The most arc visits in one search, which take about a second. */
  static final long BUDGET = 100_000_000;

  private static final double TIE = 1e-12;

  /** The best arcs found, the share of packets seen on them, and an upper bound for any choice. */
  record Worst(List<Integer> arcs, double share, double bound) {}

  private final Digraph graph;
  private final double[] route;
  private final int source;
  private final int target;

  /** The arcs that packets take, in topological order. */
  private final int[] arcs;

  private final List<Integer> watched = new ArrayList<>();
  private final double[] arriving;
  private final double[] onward;
  private Worst best = new Worst(List.of(), 0, 0);
  private long work;

  Eavesdropper(Digraph graph, double[] route, int source, int target) {
    this.graph = graph;
    this.route = route;
    this.source = source;
    this.target = target;
    int[] order = TopologicalOrder.of(graph, arc -> route[arc] > 0, source).vertices();
    arcs =
        IntStream.range(0, order.length)
            .flatMap(i -> Arrays.stream(graph.leaving(order[order.length - 1 - i])))
            .filter(arc -> route[arc] > 0)
            .toArray();
    arriving = new double[graph.vertices];
    onward = new double[graph.vertices];
  }

  double expectedHops() {
    return Arrays.stream(gains()).sum();
  }

  /** The share of packets that reach the target. */
  double arriving() {
    double[] gain = gains();
    return IntStream.range(0, arcs.length)
        .filter(i -> graph.head[arcs[i]] == target)
        .mapToDouble(i -> gain[i])
        .sum();
  }

  double busiestVertex() {
    var unused = gains();
    return IntStream.range(0, graph.vertices)
        .filter(vertex -> vertex != source && vertex != target)
        .mapToDouble(vertex -> arriving[vertex])
        .max()
        .orElse(0);
  }

  /** Returns the worst exposure on one, two and three links. */
  List<Table.Exposure> exposure(IntFunction<Arc> link) {
    return IntStream.rangeClosed(1, 3)
        .mapToObj(links -> watching(links, BUDGET))
        .map(
            worst ->
                new Table.Exposure(
                    worst.arcs().stream().sorted().map(link::apply).toList(),
                    Wide.of(worst.share()).toDecimal(),
                    Wide.of(worst.bound()).toDecimal()))
        .toList();
  }

  Worst watching(int links, long budget) {
    int[] waysIn = new int[graph.vertices];
    Arrays.stream(arcs).forEach(arc -> waysIn[graph.head[arc]]++);
    // Skip a link that can be reached over only one other link, as that one sees all its packets.
    List<Integer> candidates =
        IntStream.range(0, arcs.length)
            .filter(i -> waysIn[graph.tail[arcs[i]]] != 1)
            .boxed()
            .toList();
    best = new Worst(List.of(), 0, 0);
    work = -budget;
    double unexplored = search(candidates, links, 0);
    return new Worst(best.arcs(), best.share(), Math.max(best.share(), unexplored));
  }

  /** Returns the most that could be seen in the part that the budget left unexplored. */
  private double search(List<Integer> candidates, int left, double seen) {
    if (seen > best.share() + TIE) {
      best = new Worst(watched.stream().map(i -> arcs[i]).toList(), Math.min(1, seen), 1);
    }
    if (left == 0 || candidates.isEmpty()) {
      return 0;
    }
    double[] gain = gains();
    Comparator<Integer> mostFirst = Comparator.comparingDouble(i -> -gain[i]);
    List<Integer> ranked =
        left == 1
            ? List.of(Collections.min(candidates, mostFirst))
            : candidates.stream().sorted(mostFirst).toList();
    double unexplored = 0;
    for (int rank = 0; rank < ranked.size(); rank++) {
      List<Integer> rest = ranked.subList(rank, ranked.size());
      double bound = Math.min(1, seen + rest.stream().limit(left).mapToDouble(i -> gain[i]).sum());
      if (bound <= best.share() + TIE) {
        break;
      } else if (work > 0 && rank > 0) {
        return Math.max(unexplored, bound);
      }
      watched.add(rest.get(0));
      unexplored =
          Math.max(
              unexplored, search(rest.subList(1, rest.size()), left - 1, seen + gain[rest.get(0)]));
      watched.remove(watched.size() - 1);
    }
    return unexplored;
  }

  /** For each arc, the share of packets that cross it and no watched one. */
  private double[] gains() {
    work += arcs.length;
    double[] unseen = new double[arcs.length];
    for (int i = 0; i < arcs.length; i++) {
      unseen[i] = route[arcs[i]];
      arriving[graph.head[arcs[i]]] = 0;
      onward[graph.tail[arcs[i]]] = 0;
    }
    watched.forEach(i -> unseen[i] = 0);
    arriving[source] = 1;
    onward[target] = 1;
    for (int i = 0; i < arcs.length; i++) {
      arriving[graph.head[arcs[i]]] += arriving[graph.tail[arcs[i]]] * unseen[i];
    }
    for (int i = arcs.length - 1; i >= 0; i--) {
      unseen[i] *= onward[graph.head[arcs[i]]];
      onward[graph.tail[arcs[i]]] += unseen[i];
      unseen[i] *= arriving[graph.tail[arcs[i]]];
    }
    return unseen;
  }
}
