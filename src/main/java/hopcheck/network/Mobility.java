package hopcheck.network;

import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/**
 * A network whose links come and go.
 *
 * @param network all the nodes, and every link that is ever up
 * @param changes when links go up and down. A link whose first change is to come up starts down
 * @param restarts when nodes are switched off, and so lose their traffic counters
 * @param end when the last node stops moving or switching
 */
public record Mobility(
    Network network, List<Change> changes, List<Restart> restarts, Duration end) {
  static final int MOST_CHANGES = 2_000_000;

  /** Both directions of a link go up or down at this time. */
  public record Change(Duration time, Arc link, boolean up) {}

  /** A node is switched off at this time, and loses its state. */
  public record Restart(Duration time, NodeId node) {}

  /**
   * Switches a random one of these nodes off or on, at exponentially distributed intervals. This is
   * the model in section 5.1 of the paper on flow conservation.
   */
  public static Mobility switching(
      Network network, List<NodeId> nodes, Duration mean, Duration length, long seed) {
    if (mean.isZero() || length.dividedBy(mean) > MOST_CHANGES / 10) {
      throw new BadValue("this switches more than " + Words.count(MOST_CHANGES / 10, "time"));
    }
    RandomGenerator random = random(seed);
    Set<NodeId> off = new HashSet<>();
    List<Change> changes = new ArrayList<>();
    List<Restart> restarts = new ArrayList<>();
    DoubleSupplier gap = () -> -StrictMath.log1p(-random.nextDouble()) * (double) mean.toNanos();
    for (double at = gap.getAsDouble(); at < (double) length.toNanos(); at += gap.getAsDouble()) {
      Duration time = Duration.ofNanos((long) at);
      NodeId node = nodes.get(random.nextInt(nodes.size()));
      boolean on = off.remove(node);
      if (!on) {
        off.add(node);
        restarts.add(new Restart(time, node));
      }
      for (NodeId other : network.nodes()) {
        Arc link = new Arc(node, other);
        if (!off.contains(other) && (network.has(link) || network.has(link.reversed()))) {
          changes.add(new Change(time, link, on));
        }
      }
    }
    return new Mobility(network, changes, restarts, length);
  }

  /** Returns random numbers for mobility, independent of what other code draws from the seed. */
  static RandomGenerator random(long seed) {
    return new SplittableRandom(Long.rotateLeft(~seed, 32)).split();
  }
}
