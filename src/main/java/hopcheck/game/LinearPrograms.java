package hopcheck.game;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * Solves the games as the paper does, by linear programming with ojAlgo. This is slow, and fails
 * where (1 + ε)^hops gets large.
 */
final class LinearPrograms {
  /** A value of the simplex method that is below this is a zero with a rounding error. */
  private static final double ROUNDING_ERROR = 1e-13;

  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private LinearPrograms() {}

  /**
   * Solves the offline game. The attacker's policy needs the dual of (18), which can take ojAlgo a
   * hundred times as long as (18). So it is solved only if the flow does not yield its prices.
   */
  static Strategies offline(OfflineGame game, int source, int target) {
    Wide[] flow = flow(game, source, target);
    int[] arcs = IntStream.range(0, game.graph.arcs()).toArray();
    Function<Wide[], Wide[]> attackBy = price -> game.attack(v -> price[v], source, arcs);
    Optional<Wide[]> attack = pricesOf(flow, game, source, target).map(attackBy);
    double[] route = game.policy(flow, source, target);
    return new Strategies(
        route,
        attack
            .filter(
                found ->
                    Certificate.meet(
                        Certificate.bestRoute(game, found, source, target)[source],
                        Certificate.bestAttack(game, route, source, target).cost()[source]))
            .orElseGet(() -> attackBy.apply(prices(game, source, target))));
  }

  /**
   * By complementary slackness, a vertex's price is the most that one unit there saves at the
   * source, along links with room or against flow. Empty if the flow's rounding leaves a way to the
   * target.
   */
  private static Optional<Wide[]> pricesOf(Wide[] flow, OfflineGame game, int source, int target) {
    Digraph graph = game.graph;
    int[] hops = new int[graph.vertices];
    Arrays.fill(hops, Integer.MAX_VALUE);
    hops[source] = 0;
    Deque<Integer> changed = new ArrayDeque<>(List.of(source));
    while (!changed.isEmpty()) {
      int vertex = changed.remove();
      if (vertex == target || hops[vertex] < 0) {
        return Optional.empty();
      }
      for (int i = graph.start[vertex]; i < graph.start[vertex + 1]; i++) {
        int arc = graph.incident[i];
        boolean along = i < graph.middle[vertex];
        double used = flow[arc].over(game.capacity[arc]).toDouble();
        boolean open = along ? used < 1 - Certificate.TOLERANCE : !flow[arc].isZero();
        int next = along ? graph.head[arc] : graph.tail[arc];
        int offered = hops[vertex] + (along ? graph.hops(arc) : -graph.hops(arc));
        if (open && offered < hops[next]) {
          hops[next] = offered;
          changed.add(next);
        }
      }
    }
    return Optional.of(
        Arrays.stream(hops)
            .mapToObj(h -> h == Integer.MAX_VALUE ? Wide.ZERO : game.shrinkage[h])
            .toArray(Wide[]::new));
  }

  /** Solves program (18): the maximum flow, where each hop multiplies flow by 1 + ε. */
  static Wide[] flow(OfflineGame game, int source, int target) {
    Digraph graph = game.graph;
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    Expression[] conservation = new Expression[graph.vertices];
    Arrays.setAll(conservation, vertex -> model.addExpression().level(0));
    for (int arc = 0; arc < graph.arcs(); arc++) {
      Variable flow = model.addVariable().lower(0);
      if (graph.head[arc] == source || graph.tail[arc] == target) {
        flow.upper(0);
        continue;
      } else if (!game.isFree(arc)) {
        flow.upper(1 / game.scan[arc]);
      }
      conservation[graph.tail[arc]].set(flow, 1);
      if (graph.head[arc] != target) {
        conservation[graph.head[arc]].set(flow, -game.gain(arc).toDouble());
      }
    }
    conservation[source].set(model.addVariable().lower(0).weight(1), -1);
    return Wide.of(optimum(model.maximise(), graph.arcs()));
  }

  /** Solves the dual of (18), which gives each vertex a price. */
  private static Wide[] prices(OfflineGame game, int source, int target) {
    Digraph graph = game.graph;
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    Variable[] price = new Variable[graph.vertices];
    Arrays.setAll(price, vertex -> model.addVariable().lower(0));
    price[source].level(1);
    price[target].level(0);
    for (int arc = 0; arc < graph.arcs(); arc++) {
      Expression drop = model.addExpression().upper(0);
      drop.set(price[graph.tail[arc]], 1).set(price[graph.head[arc]], -game.gain(arc).toDouble());
      if (!game.isFree(arc)) {
        drop.set(model.addVariable().lower(0).weight(1 / game.scan[arc]), -1);
      }
    }
    return Wide.of(optimum(model.minimise(), graph.vertices));
  }

  /**
   * Solves the online game by value iteration (6). It converges from any start. From the cost of a
   * single path it needs at most one round for each node.
   */
  static OnlineStrategies online(OnlineGame game, int target) {
    Digraph graph = game.graph();
    double[] worst = new double[graph.arcs()];
    Arrays.setAll(worst, arc -> game.time()[arc] + game.risk()[arc]);
    double[] cost = CostsToGo.costs(OnlineGame.withoutRisk(graph, worst), target);
    double[] route = new double[graph.arcs()];
    double[] attack = new double[graph.arcs()];
    BitSet stale = new BitSet();
    stale.set(0, graph.vertices);
    for (int round = 0; !stale.isEmpty() && round <= graph.vertices; round++) {
      double[] before = cost.clone();
      int[] due = stale.stream().filter(v -> v != target && Double.isFinite(before[v])).toArray();
      stale.clear();
      for (int vertex : due) {
        cost[vertex] = nodeGame(game, vertex, before, route, attack);
        if (Math.abs(cost[vertex] - before[vertex]) > ROUNDING_ERROR * before[vertex]) {
          Arrays.stream(graph.entering(vertex)).forEach(arc -> stale.set(graph.tail[arc]));
        }
      }
    }
    int[] routed =
        IntStream.range(0, graph.vertices).filter(v -> Double.isFinite(cost[v])).toArray();
    return new OnlineStrategies(
        route, attack, TopologicalOrder.of(graph, arc -> route[arc] > 0, routed).vertices());
  }

  /**
   * Solves one node's matrix game by program (7) and its dual. Fills in the probabilities of its
   * links, and returns its new cost.
   */
  private static double nodeGame(
      OnlineGame game, int vertex, double[] cost, double[] routeByArc, double[] attackByArc) {
    Digraph graph = game.graph();
    int[] arcs =
        Arrays.stream(graph.leaving(vertex))
            .filter(arc -> Double.isFinite(cost[graph.head[arc]]))
            .toArray();
    ExpressionsBasedModel router = new ExpressionsBasedModel();
    ExpressionsBasedModel attacker = new ExpressionsBasedModel();
    for (int i = 0; i < arcs.length; i++) {
      router.addVariable().lower(0).weight(1);
      attacker.addVariable().lower(0).weight(1);
    }
    for (int j = 0; j < arcs.length; j++) {
      Expression ifScanned = router.addExpression().upper(1);
      Expression ifTaken = attacker.addExpression().lower(1);
      for (int i = 0; i < arcs.length; i++) {
        // Payoffs are relative to the last cost, as ojAlgo rounds to a fixed number of decimals.
        ifScanned.set(i, payoff(game, arcs[i], arcs[j], cost) / cost[vertex]);
        ifTaken.set(i, payoff(game, arcs[j], arcs[i], cost) / cost[vertex]);
      }
    }
    double[] route = optimum(router.maximise(), arcs.length);
    double[] attack = optimum(attacker.minimise(), arcs.length);
    double routed = Arrays.stream(route).sum();
    double scanned = Arrays.stream(attack).sum();
    for (int i = 0; i < arcs.length; i++) {
      routeByArc[arcs[i]] = route[i] / routed;
      attackByArc[arcs[i]] = attack[i] / scanned;
    }
    return cost[vertex] / routed;
  }

  /** Formula (5): a packet's cost if it takes one link while the attacker scans another. */
  private static double payoff(OnlineGame game, int taken, int scanned, double[] cost) {
    return cost[game.graph().head[taken]]
        + game.time()[taken]
        + (taken == scanned ? game.risk()[taken] : 0);
  }

  private static double[] optimum(Optimisation.Result result, int variables) {
    double[] values =
        IntStream.range(0, variables)
            .mapToDouble(i -> result.doubleValue(i) < ROUNDING_ERROR ? 0 : result.doubleValue(i))
            .toArray();
    if (!result.getState().isOptimal() || !(Arrays.stream(values).sum() > 0)) {
      throw new Uncertified("the linear program has no optimum that ojAlgo can find");
    }
    return values;
  }
}
