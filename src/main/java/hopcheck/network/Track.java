package hopcheck.network;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Where one node is at each time: a straight leg after another. In metres and seconds. */
final class Track {
  /** It lasts until the next one starts. */
  record Leg(double start, double x, double y, double east, double north) {
    Leg from(double time) {
      return new Leg(time, x + east * (time - start), y + north * (time - start), east, north);
    }
  }

  private final TreeMap<Double, Leg> legs = new TreeMap<>(Map.of(0.0, new Leg(0, 0, 0, 0, 0)));

  Leg at(double time) {
    return legs.floorEntry(time).getValue().from(time);
  }

  Point start() {
    return new Point(at(0).x(), at(0).y(), false);
  }

  /** When the next leg starts, if ever. */
  double nextTurn(double time) {
    return Objects.requireNonNullElse(legs.higherKey(time), Double.POSITIVE_INFINITY);
  }

  /** It stands there from then on. */
  void place(double time, double x, double y) {
    legs.tailMap(time).clear();
    legs.put(time, new Leg(time, x, y, 0, 0));
  }

  /** Returns when it arrives. At a speed of 0 it stops where it is. */
  double head(double time, double x, double y, double speed) {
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
