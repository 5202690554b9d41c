package hopcheck.protocol.delay;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * A routing metric, as section 2 of the paper defines one. To add your own, implement this and name
 * the class in META-INF/services/hopcheck.protocol.delay.Metric.
 *
 * <p>Weights and values are never negative. A link must make no path better, and of two paths that
 * cross one more link, the better must not become the worse.
 */
public interface Metric {
  /** How values become delays, section 4.2. */
  enum Mapping {
    LINEAR,
    LOG
  }

  /** The metric's name in lower case, as a scenario writes it after 'kind'. */
  String name();

  /** p0, the value of the empty path, in a network whose largest weight is this. */
  BigDecimal initial(BigDecimal largestWeight);

  /** MET, the value of a path and one more link. */
  BigDecimal extend(BigDecimal path, BigDecimal weight);

  boolean higherIsBetter();

  /**
   * The mapping, if any, under which a path's delay is the sum of its links' delays. Local timing
   * needs it.
   */
  default Optional<Mapping> additiveUnder() {
    return Optional.empty();
  }
}
