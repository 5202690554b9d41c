package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Nodes that move in space, and the exact times at which they come within a radio's range. */
public final class Movement {
  private static final int MOST_NODES = 2000;
  private static final double LATEST_SECONDS = 1e8;

  private final SortedMap<NodeId, Track> tracks = new TreeMap<>();

  /**
   * The random waypoint model: a node pauses, then heads for a uniform point at a uniform speed.
   *
   * @param slowest the lowest speed; both speeds are in m/s
   * @param length how long the nodes keep moving
   */
  public record Waypoints(BigDecimal slowest, BigDecimal fastest, Duration pause, Duration length) {
    public Waypoints {
      if (slowest.signum() <= 0 || slowest.compareTo(fastest) > 0 || fastest.doubleValue() > 1e6) {
        throw new BadValue("speeds are above 0 and up to 1000000m/s, the slower one first");
      }
    }

    /** Moves the nodes of a random network around its area. */
    public Mobility over(Shape shape, Spreads attributes, long seed) {
      RandomGenerator random = Mobility.random(seed);
      double width = metres(shape.lengths().get(0));
      double depth = metres(shape.lengths().get(1));
      Supplier<Vector> anywhere =
          () -> new Vector(random.nextDouble() * width, random.nextDouble() * depth, 0);
      double end = Dimension.seconds(length).doubleValue();
      double rest = Dimension.seconds(pause).doubleValue();
      Movement movement = new Movement();
      for (int node = 0, legs = 0; node < shape.size().get(0); node++) {
        Track track = movement.track(new NodeId(Integer.toString(node)));
        track.place(0, anywhere.get());
        for (double time = rest; time < end; time += rest) {
          requireFew(++legs, "leg");
          double speed =
              slowest.doubleValue() + random.nextDouble() * fastest.subtract(slowest).doubleValue();
          time = track.moveTo(time, anywhere.get(), speed);
        }
        track.place(end, track.at(end).position());
      }
      return movement.within(
          shape.lengths().get(2), attributes.drawing(new SplittableRandom(~seed).split()));
    }
  }

  public Track track(NodeId node) {
    if (tracks.size() == MOST_NODES && !tracks.containsKey(node)) {
      throw new BadValue("at most " + Words.count(MOST_NODES, "node") + " can move");
    }
    return tracks.computeIfAbsent(node, id -> new Track());
  }

  /** Links each pair of nodes while they are within the radio range, which is in km. */
  public Mobility within(BigDecimal range, Supplier<Attributes> attributes) {
    NetworkBuilder builder = new NetworkBuilder();
    List<Mobility.Change> changes = new ArrayList<>();
    for (NodeId node : tracks.keySet()) {
      builder.mention(node);
      for (NodeId other : tracks.headMap(node).keySet()) {
        Arc link = new Arc(other, node);
        List<Double> crossings = crossings(track(node), track(other), metres(range));
        if (!crossings.isEmpty()) {
          builder.link(link, true, attributes.get());
        }
        for (int i = 0; i < crossings.size(); i++) {
          if (i > 0 || crossings.get(i) > 0) {
            Duration time = Duration.ofNanos(Math.round(crossings.get(i) * 1e9));
            changes.add(new Mobility.Change(time, link, i % 2 == 0));
          }
        }
        requireFew(changes.size(), "link change");
      }
    }
    builder.place(node -> Optional.ofNullable(tracks.get(node)).map(Track::start));
    changes.sort(Comparator.comparing(Mobility.Change::time));
    double end = tracks.values().stream().mapToDouble(Track::end).max().orElse(0);
    return new Mobility(
        builder.build(), changes, List.of(), Duration.ofMillis(Math.round(end * 1e3)));
  }

  /** Returns the times at which two nodes come into range and leave it, alternately. */
  private static List<Double> crossings(Track one, Track other, double range) {
    List<Double> crossings = new ArrayList<>();
    double last = Math.min(LATEST_SECONDS, Math.min(one.vanishes, other.vanishes));
    for (double time = Math.max(one.appears, other.appears), end; time < last; time = end) {
      end = Math.min(last, Math.min(one.nextTurn(time), other.nextTurn(time)));
      Track.Leg a = one.at(time);
      Track.Leg b = other.at(time);
      Vector apart = a.position().minus(b.position());
      Vector drift = a.velocity().minus(b.velocity());
      // They are in range while speed·t² + 2·closing·t + gap ≤ 0.
      double speed = drift.dot(drift);
      double closing = apart.dot(drift);
      double gap = apart.dot(apart) - range * range;
      double root = Math.sqrt(closing * closing - speed * gap);
      double enter = speed == 0 ? time : Math.max(time, time + (-closing - root) / speed);
      double leave =
          speed == 0 ? (gap <= 0 ? end : time) : Math.min(end, time + (-closing + root) / speed);
      if (enter < leave) {
        if (crossings.isEmpty() || crossings.get(crossings.size() - 1) < enter) {
          crossings.addAll(List.of(enter, leave));
        } else {
          crossings.set(crossings.size() - 1, leave);
        }
      }
    }
    crossings.remove(Double.valueOf(LATEST_SECONDS));
    return crossings;
  }

  private static double metres(BigDecimal km) {
    return km.movePointRight(3).doubleValue();
  }

  private static void requireFew(int count, String noun) {
    if (count > Mobility.MOST_CHANGES) {
      throw new BadValue(
          "this makes more than " + Words.count(Mobility.MOST_CHANGES, noun),
          "move fewer nodes, or for less time");
    }
  }
}
