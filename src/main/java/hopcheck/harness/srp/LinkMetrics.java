package hopcheck.harness.srp;

import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.module.MetricTable;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.protocol.srpqos.Parameters;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;

/**
 * Each link's metric, as it really is and as its two ends measure it. Metrics are integer levels:
 * see {@link MetricLevels}. TLA+ operator Metric.
 */
final class LinkMetrics implements Parameters.Measurements, MetricTable {
  /** How correct nodes' measurements err, within the setting 'error' (the paper's δ*). */
  enum Bias {
    EXACT,
    LOW,
    HIGH,
    RANDOM
  }

  record Levels(long actual, long sender, long receiver) {}

  /** A random error is a multiple of a tenth of the largest, to keep the model's integers small. */
  private static final int ERROR_STEPS = 10;

  private final Map<Arc, Levels> links = new HashMap<>();
  private final Map<Arc, Long> errors = new HashMap<>();
  private final Bias bias;
  private final Attribute using;
  private final MetricLevels units;
  private final long error;
  private final long lowest;
  private final long highest;
  private int rounded;

  LinkMetrics(Settings settings, Network network, long seed) {
    units = new MetricLevels(settings.get(SrpQos.AGGREGATE));
    error = MetricLevels.PLAIN.level(settings.get(SrpQos.ERROR));
    bias = settings.get(SrpQos.MEASUREMENT);
    using = settings.get(Setting.USING);
    RandomGenerator random = new SplittableRandom(seed);

    Function<Arc, Long> errorAt = end -> errors.computeIfAbsent(end, e -> drawError(bias, random));
    for (Network.Link link : network.links()) {
      long level = level(network, link);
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
   * A link that does not exist, but that a repeater or a tunnel makes two nodes believe in, has the
   * lowest level and looks the same from both ends. That is the adversary's best case.
   */
  Levels of(NodeId from, NodeId to) {
    Levels levels = links.get(new Arc(from, to));
    return levels != null ? levels : new Levels(lowest, lowest, lowest);
  }

  @Override
  public long bySender(NodeId from, NodeId to) {
    return of(from, to).sender();
  }

  @Override
  public long byReceiver(NodeId from, NodeId to) {
    return of(from, to).receiver();
  }

  @Override
  public long unit() {
    return MetricLevels.PLAIN.level(BigDecimal.ONE);
  }

  /** The module's waits are in nanoseconds. */
  @Override
  public long tick() {
    return 1;
  }

  /**
   * Whether the solver may leave the links' metrics open. It may not for a product, whose levels
   * are logarithms, for random errors, which are drawn for each link, or for 'min', where a wait
   * depends on the highest level.
   */
  @Override
  public boolean takesAnyMetric() {
    return using == Attribute.METRIC
        && bias != Bias.RANDOM
        && (units.aggregate() == Aggregate.ADD || units.aggregate() == Aggregate.MAX);
  }

  @Override
  public long errorAt(Arc end) {
    return errors.getOrDefault(end, 0L);
  }

  @Override
  public LongSummaryStatistics errors() {
    return (bias == Bias.RANDOM
            ? LongStream.of(-error, error)
            : LongStream.of(drawError(bias, new SplittableRandom(0))))
        .summaryStatistics();
  }

  @Override
  public long actual(Arc link) {
    return of(link.from(), link.to()).actual();
  }

  MetricLevels units() {
    return units;
  }

  /** The paper's δ*: the most by which a correct node's measurement is off. */
  long error() {
    return error;
  }

  @Override
  public long lowest() {
    return lowest;
  }

  long highest() {
    return highest;
  }

  /** How many links have a metric that falls between two levels. */
  int rounded() {
    return rounded;
  }

  private long level(Network network, Network.Link link) {
    Supplier<String> name = () -> "link " + network.format(link.arc());
    BigDecimal value =
        link.attributes()
            .get(using)
            .orElseThrow(
                () ->
                    new BadValue(
                        name.get() + " has no " + Words.of(using),
                        "give it one in the network's block"));
    try {
      long level = units.level(value);
      rounded += units.value(level).compareTo(value) == 0 ? 0 : 1;
      return level;
    } catch (BadValue e) {
      throw new BadValue(name.get() + ": " + e.getMessage());
    }
  }

  private long drawError(Bias bias, RandomGenerator random) {
    return switch (bias) {
      case EXACT -> 0;
      case LOW -> -error;
      case HIGH -> error;
      case RANDOM -> error / ERROR_STEPS * random.nextInt(-ERROR_STEPS, ERROR_STEPS + 1);
    };
  }
}
