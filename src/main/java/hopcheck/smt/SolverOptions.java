package hopcheck.smt;

import java.util.OptionalInt;

/**
 * The bounds of the solver that a user can change.
 *
 * @param maxHops the most links of a route that a packet can list
 * @param madeUpQuery whether adversaries may invent a query even where that is slow to search
 */
public record SolverOptions(OptionalInt maxHops, boolean madeUpQuery) {
  public static final SolverOptions DEFAULT = new SolverOptions(OptionalInt.empty(), false);
}
