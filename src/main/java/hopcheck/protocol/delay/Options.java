package hopcheck.protocol.delay;

import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.Distrust;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Query;
import hopcheck.protocol.Setting;
import hopcheck.protocol.Settings;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * The settings, read and found to work.
 *
 * @param window how long the destination of best-reply waits
 * @param bound the N of (15)
 */
record Options(
    Strategy strategy,
    Metric metric,
    Optional<Attribute> using,
    Metric.Mapping mapping,
    Timing timing,
    Duration scale,
    Duration resolution,
    Optional<BigDecimal> threshold,
    Optional<Duration> cap,
    Duration window,
    int bound,
    Set<NodeId> legacy,
    Clocks clocks,
    Optional<Distrust> distrust) {

  /** What a wait counts from, and what it depends on. */
  enum Timing {
    DIFFERENTIAL,
    GLOBAL,
    LOCAL
  }

  static final Setting<Metric> KIND = new Setting<>("kind", "distance", Metrics::named);
  static final Setting<Attribute> USING = Setting.choice("using", Attribute.METRIC);
  static final Setting<Metric.Mapping> MAPPING = Setting.choice("mapping", Metric.Mapping.LINEAR);
  static final Setting<Timing> TIMING = Setting.choice("timing", Timing.DIFFERENTIAL);
  static final Setting<Duration> SCALE = Setting.time("scale", "10ms");
  static final Setting<Duration> RESOLUTION = Setting.time("resolution", "1ns");
  static final Setting<BigDecimal> THRESHOLD =
      new Setting<>("threshold", "none", Dimension.ANY::parse);
  static final Setting<Duration> CAP = Setting.time("cap", "none");
  static final Setting<Duration> WAIT = Setting.time("wait", "100ms");
  static final Setting<String> LEGACY = new Setting<>("legacy", "0%", text -> text);

  /** Figure 1. Shares and logarithms span far fewer units than distances do. */
  private static final Duration WIDE_SCALE = Duration.ofMillis(300);

  static List<Setting<?>> settingsOf(Strategy strategy) {
    return switch (strategy) {
      case DELAY_ORDERED ->
          List.of(
              KIND,
              USING,
              THRESHOLD,
              MAPPING,
              TIMING,
              SCALE,
              RESOLUTION,
              CAP,
              HopCounts.MAX_NODES,
              LEGACY,
              Clocks.DRIFT,
              Clocks.FAST,
              Distrust.WEIGHT);
      case BEST_REPLY -> List.of(KIND, USING, THRESHOLD, WAIT);
      default -> List.of(KIND, USING, THRESHOLD);
    };
  }

  static Options of(Strategy strategy, Settings settings, Network network, long seed) {
    Metric metric = settings.get(KIND);
    boolean wide =
        metric instanceof Metrics.Reliability || settings.get(MAPPING) == Metric.Mapping.LOG;
    SplittableRandom random = new SplittableRandom(seed);
    Options options =
        new Options(
            strategy,
            metric,
            settings.find(USING),
            settings.get(MAPPING),
            settings.get(TIMING),
            wide && !settings.states(SCALE) ? WIDE_SCALE : settings.get(SCALE),
            settings.get(RESOLUTION),
            settings.find(THRESHOLD),
            settings.find(CAP),
            settings.get(WAIT),
            settings.find(HopCounts.MAX_NODES).orElse(Math.max(2, network.nodes().size())),
            NodeChoice.read(settings.get(LEGACY), network, random.nextLong()),
            Clocks.of(settings, network, random.nextLong()),
            Distrust.of(settings));
    options.refuseWhatCannotWork(settings);
    return options;
  }

  boolean local() {
    return timing == Timing.LOCAL;
  }

  /** Whether links wait by (15). */
  boolean localFlow() {
    return local() && metric instanceof Metrics.Flow;
  }

  /** Operator Conduct. */
  Strategy.Conduct conduct(NodeId node, Query query) {
    return legacy.contains(node)
        ? Strategy.Conduct.FIRST
        : node.equals(query.target()) ? strategy.target : strategy.relay;
  }

  private void refuseWhatCannotWork(Settings settings) {
    if (resolution.isZero() || scale.compareTo(resolution) < 0) {
      throw new BadValue(
          "the scale must be at least the clock's resolution, and that above 0, or no request would wait",
          "for no waiting, use protocol first-request");
    }
    if (cap.filter(longest -> longest.compareTo(resolution) < 0).isPresent()) {
      throw new BadValue(
          "with a cap below the clock's resolution no request would wait",
          "for no waiting, use protocol first-request");
    }
    if (threshold.isPresent()) {
      // Where links have no unit, a share may still stand for a number.
      Dimension dimension = using.orElse(Attribute.METRIC).dimension();
      var unused =
          (dimension == Dimension.NUMBER ? Dimension.FRACTION : dimension)
              .parseWithDefaultUnit(settings.stated().getOrDefault(THRESHOLD.name(), ""));
    }
    if (localFlow()) {
      settings.refuse(
          Distrust.WEIGHT,
          "makes weights that the local flow mapping cannot keep in order",
          "use 'timing differential'");
    } else {
      settings.refuse(
          HopCounts.MAX_NODES,
          "is the bound N of the local flow mapping alone",
          "leave it out, or use 'kind flow' and 'timing local'");
    }
    if (!local()) {
      return;
    }
    for (Setting<?> setting : List.of(THRESHOLD, CAP)) {
      settings.refuse(
          setting,
          "needs a path's value, which a request does not carry under 'timing local'",
          "use 'timing differential'");
    }
    if (localFlow() && mapping == Metric.Mapping.LOG) {
      throw new BadValue(
          "under 'timing local' a flow metric has a mapping of its own, by Theorem 1",
          "leave 'mapping log' out");
    } else if (!localFlow() && !metric.additiveUnder().equals(Optional.of(mapping))) {
      throw new BadValue(
          "'timing local' needs link delays that add up to the path's, and under 'mapping %s' those of a %s metric do not"
              .formatted(Words.of(mapping), metric.name()),
          "use "
              + metric
                  .additiveUnder()
                  .map(other -> "'mapping " + Words.of(other) + "' or ")
                  .orElse("")
              + "'timing differential'");
    }
  }
}
