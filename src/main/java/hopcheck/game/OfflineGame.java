package hopcheck.game;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The offline game (section 3.3): the attacker picks one arc before any packet is sent. */
final class OfflineGame {
  final Digraph graph;

  /** For each arc, p: the share of its packets that the attacker catches if she scans it. */
  final double[] scan;

  /** For each arc, the most flow that constraint (19) allows: 1/p. */
  final Wide[] capacity;

  /** The powers of 1 + ε, and their reciprocals. */
  final Wide[] growth;

  final Wide[] shrinkage;

  /** Whether some arc is free, which means that scanning it catches nothing. */
  final boolean hasFreeArcs;

  OfflineGame(Digraph graph, double[] scan, double epsilon) {
    this.graph = graph;
    this.scan = scan;
    hasFreeArcs = IntStream.range(0, scan.length).anyMatch(this::isFree);
    capacity =
        Arrays.stream(scan)
            .mapToObj(Wide::of)
            .map(p -> p.isZero() ? Wide.UNLIMITED : Wide.ONE.over(p))
            .toArray(Wide[]::new);
    growth =
        Stream.iterate(Wide.ONE, Wide.of(1 + epsilon)::times)
            .limit(graph.vertices + 1L)
            .toArray(Wide[]::new);
    shrinkage = Arrays.stream(growth).map(Wide.ONE::over).toArray(Wide[]::new);
  }

  boolean isFree(int arc) {
    return scan[arc] < Double.MIN_NORMAL;
  }

  /** What crossing an arc multiplies the cost of a later interception by. */
  Wide gain(int arc) {
    return growth[graph.hops(arc)];
  }

  /**
   * Turns a flow into next-hop probabilities by formula (14). It first removes cycles and rounding
   * errors from the flow, in place.
   */
  double[] policy(Wide[] flow, int source, int target) {
    double[] route = new double[graph.arcs()];
    for (int vertex : withoutCycles(flow, source)) {
      Wide out = Wide.ZERO;
      for (int arc : graph.leaving(vertex)) {
        out = out.plus(flow[arc]);
      }
      for (int arc : graph.leaving(vertex)) {
        route[arc] = out.isZero() ? 0 : flow[arc].over(out).toDouble();
      }
      if (vertex != target) {
        limitInflow(flow, vertex, out);
      }
    }
    return route;
  }

  /**
   * Scales a vertex's inflow down to its outflow. Any excess is a rounding error, which the factor
   * of 1 + ε on each hop would magnify.
   */
  private void limitInflow(Wide[] flow, int vertex, Wide out) {
    Wide in = Wide.ZERO;
    for (int arc : graph.entering(vertex)) {
      in = in.plus(flow[arc].times(gain(arc)));
    }
    if (!in.minus(out).isZero()) {
      for (int arc : graph.entering(vertex)) {
        flow[arc] = flow[arc].times(out.over(in));
      }
    }
  }

  /**
   * Removes the flow's cycles, which by Theorem 4 never raises its cost. Returns the vertices that
   * it reaches, each after its successors.
   */
  private int[] withoutCycles(Wide[] flow, int source) {
    while (true) {
      TopologicalOrder order = TopologicalOrder.of(graph, arc -> !flow[arc].isZero(), source);
      if (order.cycle().length == 0) {
        return order.vertices();
      }
      Wide least =
          Arrays.stream(order.cycle())
              .mapToObj(arc -> flow[arc])
              .min(Wide::compareTo)
              .orElseThrow();
      Arrays.stream(order.cycle()).forEach(arc -> flow[arc] = flow[arc].minus(least));
    }
  }

  /**
   * Derives the attacker's policy from the vertex prices that solve the dual of (18). She scans the
   * arcs along which the price drops, and only an arc that the flow fills can be one.
   */
  Wide[] attack(IntFunction<Wide> price, int source, int[] mayBeFull) {
    Wide[] attack = Strategies.zeros(graph.arcs());
    Wide total = Wide.ZERO;
    for (int arc : mayBeFull) {
      Wide drop = price.apply(graph.tail[arc]).minus(price.apply(graph.head[arc]).times(gain(arc)));
      if (!drop.isZero() && !isFree(arc) && graph.head[arc] != source) {
        attack[arc] = drop.times(capacity[arc]);
        total = total.plus(attack[arc]);
      }
    }
    for (int arc : mayBeFull) {
      attack[arc] = attack[arc].isZero() ? Wide.ZERO : attack[arc].over(total);
    }
    return attack;
  }
}
