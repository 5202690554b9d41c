package hopcheck.network;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** One node's position over time, as a sequence of straight legs, in metres and seconds. */
public final class Track {
  /** Movement from a position at a constant velocity east and north, until the next leg starts. */
  public record Leg(double start, double x, double y, double east, double north) {
    Leg from(double time) {
      return new Leg(time, x + east * (time - start), y + north * (time - start), east, north);
    }
  }

  private final TreeMap<Double, Leg> legs = new TreeMap<>(Map.of(0.0, new Leg(0, 0, 0, 0, 0)));

  /** The node has links only between these times, as a vehicle has only while it is on the road. */
  double appears;

  double vanishes = Double.POSITIVE_INFINITY;

  public void appearAt(double time) {
    appears = time;
  }

  public void vanishAt(double time) {
    vanishes = time;
  }

  public Leg at(double time) {
    return legs.floorEntry(time).getValue().from(time);
  }

  Point start() {
    return new Point(at(0).x(), at(0).y(), false);
  }

  /** Returns when the next leg starts, or infinity if there is none. */
  double nextTurn(double time) {
    return Objects.requireNonNullElse(legs.higherKey(time), Double.POSITIVE_INFINITY);
  }

  /** Puts the node at a position, where it stays from this time on. */
  public void place(double time, double x, double y) {
    legs.tailMap(time).clear();
    legs.put(time, new Leg(time, x, y, 0, 0));
  }

  /** Starts a move to a position, and returns the time of arrival. A speed of 0 stops the node. */
  public double moveTo(double time, double x, double y, double speed) {
    Leg here = at(time);
    place(time, here.x(), here.y());
    double length = StrictMath.hypot(x - here.x(), y - here.y()) / speed;
    if (!(length > 0 && Double.isFinite(length))) {
      return time;
    }
    legs.put(
        time, new Leg(time, here.x(), here.y(), (x - here.x()) / length, (y - here.y()) / length));
    place(time + length, x, y);
    return time + length;
  }
}
