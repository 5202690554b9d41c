package hopcheck.game;

/**
 * Both players' strategies in the online game, before they are certified. Doubles are enough here,
 * as costs only add up along a path.
 *
 * @param route for each arc, how likely a packet at its tail is to take it
 * @param attack for each arc, how likely the attacker at its tail is to scan it
 * @param order the vertices that have a route, each after its next hops
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record OnlineStrategies(double[] route, double[] attack, int[] order) {}
