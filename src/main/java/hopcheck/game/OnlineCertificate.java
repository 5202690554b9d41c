package hopcheck.game;

import java.util.Arrays;
import java.util.OptionalInt;

/** What {@link Certificate} does for the offline game, for every source of the online game. */
final class OnlineCertificate {
  /**
   * The attacker's best response to a routing policy.
   *
   * @param cost what that attack costs the packets from each source, by vertex
   * @param attack how likely she is to scan each arc
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Response(double[] cost, double[] attack) {}

  private OnlineCertificate() {}

  /**
   * At each node, the best attack scans the link whose probability times risk is highest. On the
   * way this checks the paper's conditions (1) and (2): the claimed order shows that no packet goes
   * round a cycle, and none may be stranded.
   *
   * @param sources all the vertices that have a path to the target
   */
  static Response bestAttack(OnlineGame game, OnlineStrategies claimed, int[] sources, int target) {
    Digraph graph = game.graph();
    double[] route = claimed.route();
    double[] attack = new double[graph.arcs()];
    // A cost that is used before it is known spreads as NaN.
    double[] cost = new double[graph.vertices];
    Arrays.fill(cost, Double.NaN);
    for (int vertex : claimed.order()) {
      int worst = -1;
      double caught = 0;
      double routed = 0;
      double onward = 0;
      for (int i = graph.start[vertex]; i < graph.middle[vertex]; i++) {
        int arc = graph.incident[i];
        if (route[arc] > 0) {
          routed += route[arc];
          onward += route[arc] * (game.time()[arc] + cost[graph.head[arc]]);
          if (worst < 0 || route[arc] * game.risk()[arc] > caught) {
            worst = arc;
            caught = route[arc] * game.risk()[arc];
          }
        }
      }
      Certificate.requireRouted(routed, vertex == target);
      cost[vertex] = onward + caught;
      if (worst >= 0) {
        attack[worst] = 1;
      }
    }
    for (int source : sources) {
      if (Double.isNaN(cost[source])) {
        throw new Uncertified("its policy has a cycle, or leaves a node out");
      }
    }
    return new Response(cost, attack);
  }

  /**
   * Returns each source's cost on its cheapest path to the target, under a known attack, or a
   * little less. No search is needed if the claimed costs prove themselves: if they fall along no
   * link by more than s times its time, then no path is cheaper than its start's cost over s.
   *
   * @param sources all the vertices that have a path to the target
   */
  static double[] bestRoute(
      OnlineGame game, double[] attack, double[] claimed, int[] sources, int target) {
    Digraph graph = game.graph();
    double[] cost = new double[graph.vertices];
    Arrays.fill(cost, Double.POSITIVE_INFINITY);
    cost[target] = 0;
    for (int source : sources) {
      cost[source] = claimed[source];
    }
    double steepest = 1;
    for (int source : sources) {
      double scanned = 0;
      for (int i = graph.start[source]; i < graph.middle[source]; i++) {
        int arc = graph.incident[i];
        scanned += Math.abs(attack[arc]);
        double fall = cost[source] - cost[graph.head[arc]];
        double time = time(game, attack, arc);
        if (!(fall <= steepest * time)) {
          steepest = Math.max(steepest, fall / time);
        }
      }
      Certificate.requireAtMostOne(scanned);
    }
    if (steepest < 1 + Certificate.TOLERANCE / 100) {
      for (int source : sources) {
        cost[source] /= steepest;
      }
      return cost;
    }
    Certificate.Move step = (arc, onward) -> onward.plus(Wide.of(time(game, attack, arc)));
    return Arrays.stream(Certificate.cheapest(graph, OptionalInt.empty(), target, step))
        .mapToDouble(Wide::toDouble)
        .toArray();
  }

  static void requireEqual(double[] lower, double[] upper, int[] sources) {
    for (int source : sources) {
      if (!(lower[source] >= upper[source] * (1 - Certificate.TOLERANCE))) {
        throw Certificate.gap(Wide.of(lower[source]), Wide.of(upper[source]));
      }
    }
  }

  private static double time(OnlineGame game, double[] attack, int arc) {
    return game.time()[arc] + attack[arc] * game.risk()[arc];
  }
}
