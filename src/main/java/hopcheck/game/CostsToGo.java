package hopcheck.game;

import java.util.Arrays;

/**
 * Solves the online game in one pass from the target, in O(m log m).
 *
 * <p>The game (7) at a node has a closed form. Let c be a link's time plus the cost at its far end,
 * and w its risk. Take the links in order of c while c is below V, where V = (1 + Σ c/w) / Σ (1/w)
 * over those taken. Then r goes by 1/w, and a = (V - c)/w. As each c exceeds the cost at its far
 * end, costs become final in rising order, as in Dijkstra's algorithm.
 */
final class CostsToGo {
  private final OnlineGame game;
  private final Digraph graph;
  private final double[] cost;

  /** Σ 1/w. It is infinite once a safe link is taken. */
  private final double[] spread;

  /** The c of the last link taken. */
  private final double[] dearest;

  private final boolean[] settled;
  private final boolean[] taken;

  /** Arcs by c, and the complements of vertices by V. */
  private final Heap heap = new Heap();

  private CostsToGo(OnlineGame game) {
    this.game = game;
    this.graph = game.graph();
    cost = new double[graph.vertices];
    Arrays.fill(cost, Double.POSITIVE_INFINITY);
    spread = new double[graph.vertices];
    dearest = new double[graph.vertices];
    settled = new boolean[graph.vertices];
    taken = new boolean[graph.arcs()];
  }

  static Strategies solve(OnlineGame game, int target) {
    CostsToGo solver = of(game, target);
    Strategies strategies = Strategies.blank(game.graph().arcs());
    for (int vertex = 0; vertex < game.graph().vertices; vertex++) {
      solver.mix(vertex, strategies);
    }
    return strategies;
  }

  /** V for each vertex: infinite where there is no route. */
  static double[] costs(OnlineGame game, int target) {
    return of(game, target).cost;
  }

  private static CostsToGo of(OnlineGame game, int target) {
    CostsToGo solver = new CostsToGo(game);
    solver.cost[target] = 0;
    solver.settle(target);
    while (!solver.heap.isEmpty()) {
      int item = solver.heap.remove();
      if (item >= 0) {
        solver.consider(item);
      } else if (!solver.settled[~item]) {
        solver.settle(~item);
      }
    }
    return solver;
  }

  private void settle(int vertex) {
    settled[vertex] = true;
    for (int i = graph.middle[vertex]; i < graph.start[vertex + 1]; i++) {
      int arc = graph.incident[i];
      if (!settled[graph.tail[arc]] && via(arc) < Double.POSITIVE_INFINITY) {
        heap.add(arc, via(arc));
      }
    }
  }

  /** Links that tie are taken together, which is what makes T = 0 give ECMP. */
  private void consider(int arc) {
    int vertex = graph.tail[arc];
    double via = via(arc);
    if (via >= cost[vertex] * (1 - Wide.NOISE) && via > dearest[vertex] * (1 + Wide.NOISE)) {
      return;
    }
    taken[arc] = true;
    dearest[vertex] = via;
    double before = spread[vertex];
    spread[vertex] += weight(arc);
    if (!settled[vertex] && before < Double.POSITIVE_INFINITY) {
      cost[vertex] =
          before == 0
              ? via + game.risk()[arc]
              : via + (cost[vertex] - via) * (before / spread[vertex]);
      heap.add(~vertex, cost[vertex]);
    }
  }

  private void mix(int vertex, Strategies strategies) {
    boolean safeOnly = spread[vertex] == Double.POSITIVE_INFINITY;
    double routed = 0;
    double scanned = 0;
    for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
      int arc = graph.incident[i];
      if (taken[arc]) {
        strategies.route()[arc] = !safeOnly ? weight(arc) : game.isSafe(arc) ? 1 : 0;
        routed += strategies.route()[arc];
        scanned += deterrent(arc);
      }
    }
    for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
      int arc = graph.incident[i];
      if (taken[arc]) {
        strategies.route()[arc] /= routed;
        strategies.attack()[arc] =
            Wide.of(scanned > 0 ? scanning(arc, scanned) : strategies.route()[arc]);
      }
    }
  }

  /** What the deterrents leave over goes to each link by 1/w, which raises every cost alike. */
  private double scanning(int arc, double scanned) {
    int vertex = graph.tail[arc];
    return spread[vertex] == Double.POSITIVE_INFINITY
        ? deterrent(arc) / scanned
        : deterrent(arc) + (1 - scanned) * (weight(arc) / spread[vertex]);
  }

  /** The scanning that makes a link cost just below V, as a tiny w would blow up any excess. */
  private double deterrent(int arc) {
    return game.isSafe(arc)
        ? 0
        : Math.max(0, cost[graph.tail[arc]] * (1 - 2 * Wide.NOISE) - via(arc)) * weight(arc);
  }

  private double weight(int arc) {
    return game.isSafe(arc) ? Double.POSITIVE_INFINITY : 1 / game.risk()[arc];
  }

  private double via(int arc) {
    return cost[graph.head[arc]] + game.time()[arc];
  }
}
