package hopcheck.network;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** One node's position over time, as a sequence of straight legs, in metres and seconds. */
public final class Track {
  /** Movement from a position at a constant velocity, until the next leg starts. */
  public record Leg(double start, Vector position, Vector velocity) {
    Leg from(double time) {
      return new Leg(time, position.after(time - start, velocity), velocity);
    }
  }

  private final TreeMap<Double, Leg> legs =
      new TreeMap<>(Map.of(0.0, new Leg(0, Vector.ZERO, Vector.ZERO)));

  /** The node has links only from {@code appears} to {@code vanishes}, like a vehicle on a trip. */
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
    return new Point(at(0).position().x(), at(0).position().y(), false);
  }

  /** Returns when the node comes to rest for good. */
  double end() {
    return legs.lastKey();
  }

  /** Returns when the next leg starts, or infinity if there is none. */
  double nextTurn(double time) {
    return Objects.requireNonNullElse(legs.higherKey(time), Double.POSITIVE_INFINITY);
  }

  /** Puts the node at a position, where it stays from this time on. */
  public void place(double time, Vector position) {
    legs.tailMap(time).clear();
    legs.put(time, new Leg(time, position, Vector.ZERO));
  }

  /** Starts a move to a position, and returns the time of arrival. A speed of 0 stops the node. */
  public double moveTo(double time, Vector goal, double speed) {
    Vector here = at(time).position();
    place(time, here);
    double length = goal.minus(here).length() / speed;
    if (!(length > 0 && Double.isFinite(length))) {
      return time;
    }
    legs.put(time, new Leg(time, here, goal.minus(here).per(length)));
    place(time + length, goal);
    return time + length;
  }
}
