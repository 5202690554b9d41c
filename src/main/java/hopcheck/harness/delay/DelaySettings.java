package hopcheck.harness.delay;

import hopcheck.harness.HopCounts;
import hopcheck.harness.NodeChoice;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.protocol.delay.Metric;
import hopcheck.protocol.delay.Metrics;
import hopcheck.protocol.delay.Parameters;
import hopcheck.protocol.delay.Strategy;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/**
 * Reads the settings of delay-ordered discovery and its alternatives, and refuses those that cannot
 * work.
 */
final class DelaySettings {
  static final String DIFFERENTIAL = "use 'timing differential'";

  static final Setting<Metric> KIND = new Setting<>("kind", "distance", DelaySettings::metric);
  static final Setting<Metric.Mapping> MAPPING = Setting.choice("mapping", Metric.Mapping.LINEAR);
  static final Setting<Parameters.Timing> TIMING =
      Setting.choice("timing", Parameters.Timing.DIFFERENTIAL);
  static final Setting<Duration> RESOLUTION = Setting.time("resolution", "1ns");
  static final Setting<BigDecimal> THRESHOLD =
      new Setting<>("threshold", "none", Dimension.ANY::parse);
  static final Setting<Duration> CAP = Setting.time("cap", "none");
  static final Setting<BigDecimal> LATE = new Setting<>("late", "none", Dimension.ANY::parse);
  static final Setting<Duration> WAIT = Setting.time("wait", "100ms");

  /**
   * The default scale for reliabilities and logarithms, from the paper's figure 1. It is larger
   * than that for distances, as their values span far fewer units.
   */
  private static final Duration WIDE_SCALE = Duration.ofMillis(300);

  static List<Setting<?>> settingsOf(Strategy strategy) {
    return switch (strategy) {
      case DELAY_ORDERED ->
          List.of(
              KIND,
              Setting.USING,
              THRESHOLD,
              MAPPING,
              TIMING,
              Setting.SCALE,
              RESOLUTION,
              CAP,
              LATE,
              HopCounts.MAX_NODES,
              Setting.LEGACY,
              Clocks.DRIFT,
              Clocks.FAST,
              Setting.DISTRUST,
              Setting.REPAIR);
      case BEST_REPLY -> List.of(KIND, Setting.USING, THRESHOLD, WAIT, Setting.REPAIR);
      default -> List.of(KIND, Setting.USING, THRESHOLD, Setting.REPAIR);
    };
  }

  private DelaySettings() {}

  /** The kind of metric that suits this link attribute: product, minimum or sum of the weights. */
  static String kindFor(Attribute using) {
    return switch (using) {
      case RELIABILITY -> "reliability";
      case CAPACITY, QUEUE -> "flow";
      default -> "distance";
    };
  }

  static Parameters read(Strategy strategy, Settings settings, Network network, long seed) {
    boolean wide =
        settings.get(KIND) instanceof Metrics.Reliability
            || settings.get(MAPPING) == Metric.Mapping.LOG;
    Parameters parameters =
        new Parameters(
            strategy,
            settings.get(KIND),
            settings.get(MAPPING),
            settings.get(TIMING),
            wide && !settings.states(Setting.SCALE) ? WIDE_SCALE : settings.get(Setting.SCALE),
            settings.get(RESOLUTION),
            settings.find(THRESHOLD),
            settings.find(CAP),
            settings.find(LATE),
            settings.get(WAIT),
            settings.find(HopCounts.MAX_NODES).orElse(Math.max(2, network.nodes().size())),
            NodeChoice.read(settings.get(Setting.LEGACY), network, seed));
    refuseWhatCannotWork(parameters, settings);
    return parameters;
  }

  private static void refuseWhatCannotWork(Parameters parameters, Settings settings) {
    String noWaiting = "for no waiting, use protocol first-request";
    Duration resolution = parameters.resolution();
    if (resolution.isZero() || parameters.scale().compareTo(resolution) < 0) {
      throw new BadValue(
          "the scale must be at least the clock's resolution, and that above 0, or no request would wait",
          noWaiting);
    } else if (parameters.cap().filter(longest -> longest.compareTo(resolution) < 0).isPresent()) {
      throw new BadValue(
          "with a cap below the clock's resolution no request would wait", noWaiting);
    }
    if (parameters.threshold().isPresent()) {
      // The threshold must have the weights' unit. If they have none, a percentage is allowed too.
      Dimension dimension = settings.get(Setting.USING).dimension();
      var unused =
          (dimension == Dimension.NUMBER ? Dimension.FRACTION : dimension)
              .parseWithDefaultUnit(settings.stated().getOrDefault(THRESHOLD.name(), ""));
    }
    if (parameters.localFlow()) {
      settings.refuse(
          "makes weights that the local flow mapping cannot keep in order",
          DIFFERENTIAL,
          Setting.DISTRUST);
    } else {
      settings.refuse(
          "is the bound N of the local flow mapping alone",
          "leave it out, or use 'kind flow' and 'timing local'",
          HopCounts.MAX_NODES);
    }
    if (parameters.local()) {
      refuseWhatLocalTimingCannotDo(parameters, settings);
    }
  }

  private static void refuseWhatLocalTimingCannotDo(Parameters parameters, Settings settings) {
    settings.refuse(
        "needs a path's value, which a request does not carry under 'timing local'",
        DIFFERENTIAL,
        THRESHOLD,
        CAP,
        LATE);
    Optional<Metric.Mapping> additive = parameters.metric().additiveUnder();
    if (parameters.localFlow() && parameters.mapping() == Metric.Mapping.LOG) {
      throw new BadValue(
          "under 'timing local' a flow metric has a mapping of its own, by Theorem 1",
          "leave 'mapping log' out");
    } else if (!parameters.localFlow() && !additive.equals(Optional.of(parameters.mapping()))) {
      throw new BadValue(
          "'timing local' needs link delays that add up to the path's, and under 'mapping %s' those of a %s metric do not"
              .formatted(Words.of(parameters.mapping()), parameters.metric().name()),
          "use "
              + additive.map(other -> "'mapping " + Words.of(other) + "' or ").orElse("")
              + "'timing differential'");
    }
  }

  /** Finds a metric by name. Users' own metrics are loaded only if no built-in one matches. */
  private static Metric metric(String word) {
    List<Metric> all = new ArrayList<>(Metrics.OF_THE_PAPER);
    try {
      if (all.stream().noneMatch(metric -> metric.name().equals(Words.lower(word)))) {
        ServiceLoader.load(Metric.class).forEach(all::add);
      }
    } catch (ServiceConfigurationError e) {
      throw new BadValue("cannot load a metric: " + e.getMessage());
    }
    List<String> names = all.stream().map(Metric::name).toList();
    return all.get(names.indexOf(Words.choose("kind", word, names)));
  }
}
