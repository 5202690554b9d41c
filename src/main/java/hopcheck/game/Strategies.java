package hopcheck.game;

import java.util.Arrays;

/**
 * Both players' strategies in the offline game, before they are certified.
 *
 * @param route for each arc, how likely a packet at its tail is to take it (the paper's r)
 * @param attack for each arc, how likely the attacker is to scan it (the paper's a)
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Strategies(double[] route, Wide[] attack) {
  static Wide[] zeros(int length) {
    Wide[] zeros = new Wide[length];
    Arrays.fill(zeros, Wide.ZERO);
    return zeros;
  }
}
