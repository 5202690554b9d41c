package hopcheck.network.file;

import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Attributes;
import hopcheck.network.NodeId;
import hopcheck.network.Point;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The nodes' coordinates, and the link distances that follow if those are on Earth. */
final class Coordinates {
  /** The field names for coordinates that may or may not be in degrees, such as x and y. */
  static final String MAYBE_LATITUDE = "latitude?";

  static final String MAYBE_LONGITUDE = "longitude?";

  /** The field that says, for a note to the user, how the reader interpreted such coordinates. */
  static final String GUESS = "coordinates?";

  private static final int MOST_NAMED = 5;

  private final Map<NodeId, Point> points = new HashMap<>();
  private final Set<NodeId> impossible = new LinkedHashSet<>();
  private Optional<String> guess = Optional.empty();
  private boolean inDegrees;
  private boolean gaveDistances;

  void add(NodeId id, Element node) {
    boolean named = node.get("latitude", "lat").isPresent();
    Optional<Double> north = node.get("latitude", "lat", MAYBE_LATITUDE).map(Coordinates::number);
    Optional<Double> east =
        node.get("longitude", "lon", "lng", MAYBE_LONGITUDE).map(Coordinates::number);
    if (north.isEmpty() || east.isEmpty() || points.containsKey(id)) {
      return;
    }
    points.put(id, new Point(east.get(), north.get(), true));
    guess = named ? guess : node.get(GUESS);
    if (!(Math.abs(north.get()) <= 90 && Math.abs(east.get()) <= 360)) {
      impossible.add(id);
    }
  }

  /**
   * Decides whether the points are in degrees with a few mistakes, or lie in a plane. Fields named
   * latitude and longitude count as degrees unless most points are out of range. With other fields,
   * one point or one in 20 may be out of range.
   */
  void settle() {
    inDegrees =
        2 * impossible.size() <= points.size()
            && (guess.isEmpty() || impossible.size() <= Math.max(1, points.size() / 20));
    if (inDegrees) {
      points.keySet().removeAll(impossible);
    } else {
      points.values().removeIf(point -> !(Math.abs(point.x()) + Math.abs(point.y()) < 1e100));
      points.replaceAll((id, point) -> new Point(point.x(), point.y(), false));
    }
  }

  Optional<Point> of(NodeId node) {
    return Optional.ofNullable(points.get(node));
  }

  Attributes withDistance(Arc link, Attributes attributes) {
    Point from = points.get(link.from());
    Point to = points.get(link.to());
    if (!inDegrees
        || from == null
        || to == null
        || attributes.get(Attribute.DISTANCE).isPresent()) {
      return attributes;
    }
    gaveDistances = true;
    return attributes.with(Attribute.DISTANCE, from.kilometresTo(to));
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (gaveDistances) {
      guess.ifPresent(how -> notes.add("took " + how + ", in degrees, to work out distances"));
    }
    if (inDegrees && !impossible.isEmpty()) {
      notes.add(
          "the coordinates of "
              + Words.some(impossible.stream().map(NodeId::text).toList(), MOST_NAMED)
              + " are no place on Earth, so no distance is worked out from them");
    } else if (!inDegrees && guess.isEmpty()) {
      notes.add("most coordinates are no place on Earth, so no distance is worked out from any");
    }
    return notes;
  }

  private static double number(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
