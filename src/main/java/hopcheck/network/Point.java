package hopcheck.network;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Where a node is: east and north, in degrees for a place on Earth and otherwise in any unit. */
public record Point(double x, double y, boolean onEarth) {
  private static final double EARTH_RADIUS_KM = 6371.0088;

  /** The great-circle distance, to the metre. */
  public BigDecimal kilometresTo(Point other) {
    double north = StrictMath.sin(Math.toRadians(other.y - y) / 2);
    double east = StrictMath.sin(Math.toRadians(other.x - x) / 2);
    double narrowing = StrictMath.cos(Math.toRadians(y)) * StrictMath.cos(Math.toRadians(other.y));
    double halfChord = Math.min(1, Math.sqrt(north * north + narrowing * east * east));
    return BigDecimal.valueOf(2 * EARTH_RADIUS_KM * StrictMath.asin(halfChord))
        .setScale(3, RoundingMode.HALF_EVEN);
  }
}
