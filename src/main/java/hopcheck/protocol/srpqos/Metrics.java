package hopcheck.protocol.srpqos;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Operator Metric: each link's level, as it is and as its two ends measure it. */
final class Metrics {
  record Levels(long actual, long sender, long receiver) {}

  /** A random error is a multiple of a tenth of δ*, which keeps the model's integers small. */
  private static final int ERROR_STEPS = 10;

  private final Map<Arc, Levels> links = new HashMap<>();
  private final long lowest;
  private final long highest;
  private int rounded;

  Metrics(Options options, Network network, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Map<Arc, Long> errors = new HashMap<>();
    Function<Arc, Long> errorAt = end -> errors.computeIfAbsent(end, e -> error(options, random));
    for (Network.Link link : network.links()) {
      long level = level(options, network, link);
      for (Arc arc :
          link.twoWay() ? List.of(link.arc(), link.arc().reversed()) : List.of(link.arc())) {
        links.put(
            arc,
            new Levels(level, level + errorAt.apply(arc), level + errorAt.apply(arc.reversed())));
      }
    }
    lowest = links.values().stream().mapToLong(Levels::actual).min().orElse(0);
    highest = links.values().stream().mapToLong(Levels::actual).max().orElse(0);
  }

  /**
   * A link that does not exist, but that a repeater or a tunnel makes two nodes believe in, looks
   * the same from both ends: that is the adversary's best case.
   */
  Levels of(NodeId from, NodeId to) {
    Levels levels = links.get(new Arc(from, to));
    return levels != null ? levels : new Levels(lowest, lowest, lowest);
  }

  /** The lowest level, which is also what a link that does not exist measures. */
  long lowest() {
    return lowest;
  }

  long highest() {
    return highest;
  }

  /** How many links have a metric that falls between two levels. */
  int rounded() {
    return rounded;
  }

  private long level(Options options, Network network, Network.Link link) {
    Supplier<String> name =
        () -> "link " + network.path(List.of(link.arc().from(), link.arc().to()));
    Optional<BigDecimal> value = link.attributes().get(options.using());
    if (value.isEmpty()) {
      throw new BadValue(
          name.get() + " has no " + Words.of(options.using()),
          "give it one in the network's block");
    }
    try {
      long level = options.aggregate().level(value.get());
      rounded += options.aggregate().value(level).compareTo(value.get()) == 0 ? 0 : 1;
      return level;
    } catch (BadValue e) {
      throw new BadValue(name.get() + ": " + e.getMessage());
    }
  }

  private static long error(Options options, RandomGenerator random) {
    return switch (options.measurement()) {
      case EXACT -> 0;
      case LOW -> -options.error();
      case HIGH -> options.error();
      case RANDOM -> options.error() / ERROR_STEPS * random.nextInt(-ERROR_STEPS, ERROR_STEPS + 1);
    };
  }
}
