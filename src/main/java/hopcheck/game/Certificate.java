package hopcheck.game;

import hopcheck.text.Dimension;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Judges two policies without trusting their solver. The best attack on the router's policy bounds
 * the game's value from above, and the best route against the attacker's bounds it from below.
 * Where the bounds meet, the policies are a saddle point.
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

  /** At each node, the best attack scans the link whose probability times risk is highest. */
  static Response bestAttack(OnlineGame game, double[] route, int[] sources, int target) {
    Digraph graph = game.graph();
    double[] cost = new double[graph.vertices];
    Wide[] attack = Strategies.zeros(graph.arcs());
    for (int vertex : order(graph, route, target, sources)) {
      int worst = -1;
      double caught = 0;
      for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
        int arc = graph.incident[i];
        if (route[arc] > 0) {
          cost[vertex] += route[arc] * (game.time()[arc] + cost[graph.head[arc]]);
          if (worst < 0 || route[arc] * game.risk()[arc] > caught) {
            worst = arc;
            caught = route[arc] * game.risk()[arc];
          }
        }
      }
      cost[vertex] += caught;
      if (worst >= 0) {
        attack[worst] = Wide.ONE;
      }
    }
    return new Response(Wide.of(cost), attack);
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

  /**
   * Returns each vertex's cost on its cheapest path to the target, under a known attack, or a
   * little less. No search is needed if the claimed costs prove themselves.
   */
  static Wide[] bestRoute(
      OnlineGame game, Wide[] attack, Wide[] claimed, int[] sources, int target) {
    Digraph graph = game.graph();
    double[] total = new double[graph.vertices];
    double[] time = game.time().clone();
    for (int arc = 0; arc < graph.arcs(); arc++) {
      double share = attack[arc].toDouble();
      total[graph.tail[arc]] += share;
      time[arc] += share * game.risk()[arc];
    }
    for (double atNode : total) {
      requireAtMostOne(atNode);
    }
    return potentials(graph, time, claimed, sources, target)
        .orElseGet(
            () ->
                cheapest(
                    graph,
                    OptionalInt.empty(),
                    target,
                    (arc, onward) -> onward.plus(Wide.of(time[arc]))));
  }

  /**
   * If the claimed costs fall along no link by more than s times its time, then no path is cheaper
   * than its start's claimed cost over s. Returns those bounds, if s is 1 but for rounding.
   *
   * @param sources all the vertices that have a path to the target
   */
  private static Optional<Wide[]> potentials(
      Digraph graph, double[] time, Wide[] claimed, int[] sources, int target) {
    double[] cost = new double[graph.vertices];
    Arrays.fill(cost, Double.POSITIVE_INFINITY);
    cost[target] = 0;
    for (int source : sources) {
      cost[source] = claimed[source].toDouble();
    }
    double steepest = 1;
    for (int source : sources) {
      for (int i = graph.start[source]; i < graph.middle[source]; i++) {
        int arc = graph.incident[i];
        steepest = Math.max(steepest, (cost[source] - cost[graph.head[arc]]) / time[arc]);
      }
    }
    if (!(steepest < 1 + TOLERANCE / 100)) {
      return Optional.empty();
    }
    Wide[] bounds = new Wide[graph.vertices];
    Arrays.fill(bounds, Wide.UNLIMITED);
    bounds[target] = Wide.ZERO;
    for (int source : sources) {
      bounds[source] = Wide.of(cost[source] / steepest);
    }
    return Optional.of(bounds);
  }

  static boolean meet(Wide lower, Wide upper) {
    return upper.isZero() || lower.over(upper).toDouble() >= 1 - TOLERANCE;
  }

  static void requireEqual(Wide lower, Wide upper) {
    if (!meet(lower, upper)) {
      throw new Uncertified(
          "its policies only show that the value is from %s to %s"
              .formatted(
                  Dimension.NUMBER.print(lower.toDecimal()),
                  Dimension.NUMBER.print(upper.toDecimal())));
    }
  }

  private interface Step {
    Wide cost(int arc, Wide onward);
  }

  /**
   * Finds each vertex's cost to the target by Dijkstra's algorithm. The heap's keys are rounded, so
   * a vertex may have to be visited again. Given a source, it stops once that one's cost is final.
   */
  private static Wide[] cheapest(Digraph graph, OptionalInt source, int target, Step step) {
    Wide[] cost = new Wide[graph.vertices];
    Arrays.fill(cost, Wide.UNLIMITED);
    cost[target] = Wide.ZERO;
    Heap heap = new Heap();
    heap.add(target, Wide.ZERO.rank());
    while (!heap.isEmpty()) {
      double key = heap.lowestKey();
      int vertex = heap.remove();
      if (source.isPresent() && key > cost[source.getAsInt()].rank()) {
        break;
      } else if (key > cost[vertex].rank()) {
        continue;
      }
      for (int i = graph.middle[vertex]; i < graph.start[vertex + 1]; i++) {
        int arc = graph.incident[i];
        int from = graph.tail[arc];
        if (cost[from].compareTo(cost[vertex]) > 0) {
          Wide offered = step.cost(arc, cost[vertex]);
          if (offered.compareTo(cost[from]) < 0) {
            cost[from] = offered;
            heap.add(from, offered.rank());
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
  private static int[] order(Digraph graph, double[] route, int target, int... sources) {
    TopologicalOrder order = TopologicalOrder.of(graph, arc -> route[arc] > 0, sources);
    if (order.cycle().length > 0) {
      throw new Uncertified("its policy has a cycle");
    }
    for (int vertex : order.vertices()) {
      double total = 0;
      for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
        total += Math.max(0, route[graph.incident[i]]);
      }
      if (!(Math.abs(total - (vertex == target ? 0 : 1)) < TOLERANCE)) {
        throw new Uncertified("its policy strands packets");
      }
    }
    return order.vertices();
  }

  private static void requireAtMostOne(double total) {
    if (!(total <= 1 + TOLERANCE)) {
      throw new Uncertified("its attacker's probabilities add up to " + total);
    }
  }
}
