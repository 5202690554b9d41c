package hopcheck.game;

import hopcheck.text.Dimension;
import java.util.Arrays;
import java.util.OptionalInt;

/**
 * Judges two policies of the offline game without trusting their solver. The best attack on the
 * router's policy bounds the game's value from above, and the best route against the attacker's
 * bounds it from below. Where the bounds meet, the policies are a saddle point.
 */
final class Certificate {
  /** The widest gap between the bounds, as a share of the value. */
  static final double TOLERANCE = 1e-9;

  /**
   * The attacker's best response to a routing policy.
   *
   * @param cost what that attack costs the packets from each source, by vertex
   * @param attack how likely she is to scan each arc
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Response(Wide[] cost, Wide[] attack) {}

  private Certificate() {}

  /** Lemma 2: the best attack scans the one arc on which interceptions cost the most. */
  static Response bestAttack(OfflineGame game, double[] route, int source, int target) {
    Digraph graph = game.graph;
    int[] order = order(graph, route, target, source);
    Wide[] arriving = Strategies.zeros(graph.vertices);
    arriving[source] = Wide.ONE;
    Wide[] cost = Strategies.zeros(graph.vertices);
    int worst = -1;
    for (int i = order.length - 1; i >= 0; i--) {
      for (int arc : graph.leaving(order[i])) {
        Wide flow = arriving[order[i]].times(Wide.of(route[arc]));
        arriving[graph.head[arc]] = arriving[graph.head[arc]].plus(flow.times(game.gain(arc)));
        Wide caught = flow.times(Wide.of(game.scan[arc]));
        if (!caught.minus(cost[source]).isZero()) {
          cost[source] = caught;
          worst = arc;
        }
      }
    }
    Wide[] attack = Strategies.zeros(graph.arcs());
    if (worst >= 0) {
      attack[worst] = Wide.ONE;
    }
    return new Response(cost, attack);
  }

  /** Returns costs by vertex. The source's is that of its cheapest path, under a known attack. */
  static Wide[] bestRoute(OfflineGame game, Wide[] attack, int source, int target) {
    double total = 0;
    for (Wide share : attack) {
      total += share.toDouble();
    }
    requireAtMostOne(total);
    return cheapest(
        game.graph,
        OptionalInt.of(source),
        target,
        (arc, onward) ->
            attack[arc].isZero()
                ? onward.times(game.gain(arc))
                : onward.times(game.gain(arc)).plus(attack[arc].times(Wide.of(game.scan[arc]))));
  }

  static boolean meet(Wide lower, Wide upper) {
    return upper.isZero() || lower.over(upper).toDouble() >= 1 - TOLERANCE;
  }

  static void requireEqual(Wide lower, Wide upper) {
    if (!meet(lower, upper)) {
      throw gap(lower, upper);
    }
  }

  static Uncertified gap(Wide lower, Wide upper) {
    return new Uncertified(
        "its policies only show that the value is from %s to %s"
            .formatted(
                Dimension.NUMBER.print(lower.toDecimal()),
                Dimension.NUMBER.print(upper.toDecimal())));
  }

  interface Move {
    Wide cost(int arc, Wide onward);
  }

  /**
   * Finds each vertex's cost to the target by Dijkstra's algorithm. The heap's keys are rounded, so
   * a vertex may have to be visited again. Given a source, it stops once that one's cost is final.
   */
  static Wide[] cheapest(Digraph graph, OptionalInt source, int target, Move step) {
    Wide[] cost = new Wide[graph.vertices];
    Arrays.fill(cost, Wide.UNLIMITED);
    cost[target] = Wide.ZERO;
    // The costs as doubles, which lie side by side in memory and settle most comparisons.
    double[] rank = new double[graph.vertices];
    Arrays.fill(rank, Wide.UNLIMITED.rank());
    rank[target] = Wide.ZERO.rank();
    Heap heap = new Heap();
    heap.add(target, rank[target]);
    while (!heap.isEmpty()) {
      double key = heap.lowestKey();
      int vertex = heap.remove();
      if (source.isPresent() && key > rank[source.getAsInt()]) {
        break;
      } else if (key > rank[vertex]) {
        continue;
      }
      double lowestToGain = Math.max(key, Math.nextUp(Wide.ZERO.rank()));
      for (int i = graph.middle[vertex]; i < graph.start[vertex + 1]; i++) {
        int arc = graph.incident[i];
        int from = graph.tail[arc];
        if (rank[from] >= lowestToGain) {
          Wide offered = step.cost(arc, cost[vertex]);
          if (offered.compareTo(cost[from]) < 0) {
            cost[from] = offered;
            rank[from] = offered.rank();
            heap.add(from, rank[from]);
          }
        }
      }
    }
    return cost;
  }

  /**
   * Checks the paper's conditions (1) and (2): no packet is stranded, and none goes round a cycle.
   * Returns the vertices that packets reach, each after its successors.
   */
  private static int[] order(Digraph graph, double[] route, int target, int source) {
    TopologicalOrder order = TopologicalOrder.of(graph, arc -> route[arc] > 0, source);
    if (order.cycle().length > 0) {
      throw new Uncertified("its policy has a cycle");
    }
    for (int vertex : order.vertices()) {
      double total = 0;
      for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
        total += Math.max(0, route[graph.incident[i]]);
      }
      requireRouted(total, vertex == target);
    }
    return order.vertices();
  }

  /** A node's probabilities add up to 1, and the target's to 0. */
  static void requireRouted(double total, boolean atTarget) {
    if (!(Math.abs(total - (atTarget ? 0 : 1)) < TOLERANCE)) {
      throw new Uncertified("its policy strands packets");
    }
  }

  static void requireAtMostOne(double total) {
    if (!(total <= 1 + TOLERANCE)) {
      throw new Uncertified("its attacker's probabilities add up to " + total);
    }
  }
}
