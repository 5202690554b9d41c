package hopcheck.game;

/**
 * The online game of section 3.2, in which the attacker scans one outgoing link at every node.
 *
 * @param time τ: how long each arc takes. An arc whose time is infinite is never used
 * @param risk the expected time that scanning each arc adds: the share caught, p, times the
 *     penalty, T
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OnlineGame(Digraph graph, double[] time, double[] risk) {
  /** Returns the game with no risks, whose solution splits evenly among the shortest paths. */
  static OnlineGame withoutRisk(Digraph graph, double[] time) {
    return new OnlineGame(graph, time, new double[graph.arcs()]);
  }

  /** Whether an arc's risk is so small that it changes no cost, and 1/risk could overflow. */
  boolean isSafe(int arc) {
    return risk[arc] < 1e-200;
  }
}
