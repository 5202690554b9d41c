package hopcheck.smt;

import java.util.OptionalInt;

/**
 * The bounds of the solver that a user can move.
 *
 * @param maxHops the most links of a route that a packet can list
 * @param madeUpQuery whether adversaries may make a query up even where that is slow to search
 */
public record SolverOptions(OptionalInt maxHops, boolean madeUpQuery) {
  public static final SolverOptions DEFAULT = new SolverOptions(OptionalInt.empty(), false);
}
