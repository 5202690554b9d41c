package hopcheck.game;

import java.util.Arrays;

/**
 * Solves the online game in one pass from the target, in O(m log m) for m links. A node's cost to
 * go, V, is the expected time that its packets still need.
 *
 * <p>The game (7) at a node has a closed form. Let c be a link's time plus the cost at its far end,
 * and w its risk. Take the links in order of c while c is below V, where V = (1 + Σ c/w) / Σ (1/w)
 * over those taken. The router then picks a link in proportion to 1/w, and the attacker scans it
 * with probability (V - c)/w. As each c exceeds the cost at its far end, costs become final in
 * rising order, as in Dijkstra's algorithm.
 */
final class CostsToGo {
  private final OnlineGame game;
  private final Digraph graph;
  private final double[] cost;

  /** For each vertex, Σ 1/w over the links taken. It is infinite if one of them has no risk. */
  private final double[] totalWeight;

  /** For each vertex, the cost c of the dearest link that its policy uses. */
  private final double[] lastTakenCost;

  private final boolean[] settled;

  /** The settled vertices, in the order of their costs. */
  private final int[] order;

  private int settledSoFar;

  /** For each link that the policy uses, 1/w. For the other links, 0. */
  private final double[] weight;

  private final Heap arcsByC = new Heap();
  private final Heap verticesByV = new Heap();

  private CostsToGo(OnlineGame game) {
    this.game = game;
    this.graph = game.graph();
    cost = new double[graph.vertices];
    Arrays.fill(cost, Double.POSITIVE_INFINITY);
    totalWeight = new double[graph.vertices];
    lastTakenCost = new double[graph.vertices];
    settled = new boolean[graph.vertices];
    order = new int[graph.vertices];
    weight = new double[graph.arcs()];
  }

  static OnlineStrategies solve(OnlineGame game, int target) {
    CostsToGo solver = of(game, target);
    int arcs = game.graph().arcs();
    OnlineStrategies strategies =
        new OnlineStrategies(
            new double[arcs], new double[arcs], Arrays.copyOf(solver.order, solver.settledSoFar));
    for (int vertex : strategies.order()) {
      solver.mix(vertex, strategies);
    }
    return strategies;
  }

  /** Returns V for each vertex. It is infinite where there is no route. */
  static double[] costs(OnlineGame game, int target) {
    return of(game, target).cost;
  }

  private static CostsToGo of(OnlineGame game, int target) {
    CostsToGo solver = new CostsToGo(game);
    solver.cost[target] = 0;
    solver.settle(target);
    while (!solver.arcsByC.isEmpty() || !solver.verticesByV.isEmpty()) {
      if (solver.verticesByV.isEmpty()
          || solver.arcsByC.lowestKey() <= solver.verticesByV.lowestKey()) {
        solver.consider(solver.arcsByC.remove());
      } else {
        solver.settle(solver.verticesByV.remove());
      }
    }
    return solver;
  }

  private void settle(int vertex) {
    if (settled[vertex]) {
      return;
    }
    settled[vertex] = true;
    order[settledSoFar++] = vertex;
    for (int i = graph.middle[vertex]; i < graph.start[vertex + 1]; i++) {
      int arc = graph.incident[i];
      if (!settled[graph.tail[arc]] && via(arc) < Double.POSITIVE_INFINITY) {
        arcsByC.add(arc, via(arc));
      }
    }
  }

  /**
   * Takes a link if its c is below its node's V. Links that tie are all taken, so that a game with
   * no penalty gives equal-cost multipath routing.
   */
  private void consider(int arc) {
    int vertex = graph.tail[arc];
    double via = via(arc);
    if (via >= cost[vertex] * (1 - Wide.NOISE) && via > lastTakenCost[vertex] * (1 + Wide.NOISE)) {
      return;
    }
    weight[arc] = game.isSafe(arc) ? Double.POSITIVE_INFINITY : 1 / game.risk()[arc];
    lastTakenCost[vertex] = via;
    double before = totalWeight[vertex];
    totalWeight[vertex] += weight[arc];
    if (!settled[vertex] && before < Double.POSITIVE_INFINITY) {
      cost[vertex] =
          before == 0
              ? via + game.risk()[arc]
              : via + (cost[vertex] - via) * (before / totalWeight[vertex]);
      verticesByV.add(vertex, cost[vertex]);
    }
  }

  /** Fills in both players' probabilities for the links that leave a vertex. */
  private void mix(int vertex, OnlineStrategies strategies) {
    double[] route = strategies.route();
    double[] attack = strategies.attack();
    boolean safeOnly = totalWeight[vertex] == Double.POSITIVE_INFINITY;
    double routed = 0;
    double scanned = 0;
    for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
      int arc = graph.incident[i];
      if (weight[arc] > 0) {
        route[arc] = !safeOnly ? weight[arc] : game.isSafe(arc) ? 1 : 0;
        attack[arc] = minimumScan(arc);
        routed += route[arc];
        scanned += attack[arc];
      }
    }
    // What the minimum scans leave over is shared as the packets are, which raises every link's
    // cost alike. Beside a safe link that would be wasted, so there they are scaled up instead.
    boolean scalesUp = safeOnly && scanned > 0;
    for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
      int arc = graph.incident[i];
      route[arc] /= routed > 0 ? routed : 1;
      attack[arc] = scalesUp ? attack[arc] / scanned : attack[arc] + (1 - scanned) * route[arc];
    }
  }

  /**
   * Returns the scan probability that raises a link's cost to just below V. It stays below V
   * because dividing by a tiny w would magnify any rounding error.
   */
  private double minimumScan(int arc) {
    return game.isSafe(arc)
        ? 0
        : Math.max(0, cost[graph.tail[arc]] * (1 - 2 * Wide.NOISE) - via(arc)) * weight[arc];
  }

  private double via(int arc) {
    return cost[graph.head[arc]] + game.time()[arc];
  }
}
