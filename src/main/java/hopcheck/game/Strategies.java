package hopcheck.game;

import java.util.Arrays;

/**
 * What a solver claims, by arc.
 *
 * @param route r: how likely a packet at the arc's tail takes it
 * @param attack a: how likely the attacker scans it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Strategies(double[] route, Wide[] attack) {
  static Strategies blank(int arcs) {
    return new Strategies(new double[arcs], zeros(arcs));
  }

  static Wide[] zeros(int length) {
    Wide[] zeros = new Wide[length];
    Arrays.fill(zeros, Wide.ZERO);
    return zeros;
  }
}
