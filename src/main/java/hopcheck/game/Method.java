package hopcheck.game;

/** How a routing policy is computed: by solving the game, or as a shortest-path baseline. */
public enum Method {
  /** Solves the game with combinatorial algorithms. */
  FAST,
  /** Solves the game with the paper's linear programs. */
  LP,
  /** Equal-cost multipath: splits evenly among the next hops on shortest paths. */
  ECMP,
  /** Takes only the first next hop, by id, that is on a shortest path. */
  SHORTEST;

  /** Whether this method solves the game. The others are baselines. */
  public boolean isOptimal() {
    return this == FAST || this == LP;
  }
}
