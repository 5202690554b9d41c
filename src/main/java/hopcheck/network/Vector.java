package hopcheck.network;

/** A position in metres or a velocity in m/s: east, north and up. */
public record Vector(double x, double y, double z) {
  static final Vector ZERO = new Vector(0, 0, 0);

  /** Replaces the coordinate on the axis X, Y or Z. */
  public Vector with(String axis, double value) {
    return new Vector(
        axis.equals("X") ? value : x, axis.equals("Y") ? value : y, axis.equals("Z") ? value : z);
  }

  Vector after(double seconds, Vector velocity) {
    return new Vector(x + velocity.x * seconds, y + velocity.y * seconds, z + velocity.z * seconds);
  }

  Vector minus(Vector other) {
    return new Vector(x - other.x, y - other.y, z - other.z);
  }

  Vector per(double seconds) {
    return new Vector(x / seconds, y / seconds, z / seconds);
  }

  double dot(Vector other) {
    return x * other.x + y * other.y + z * other.z;
  }

  double length() {
    return StrictMath.hypot(StrictMath.hypot(x, y), z);
  }
}
