package hopcheck.harness.delay;

import hopcheck.harness.Setting;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.module.MetricTable;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.NodeId;
import hopcheck.protocol.delay.Metric;
import hopcheck.protocol.delay.Parameters;
import hopcheck.protocol.delay.Strategy;
import hopcheck.protocol.delay.Weights;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Weights and values as the solver has them: in millionths, with delays in nanoseconds. That is
 * exact for distances and flows under the linear mapping, if no clock drifts. TLC has {@link
 * Tables} instead.
 */
record SolverLevels(DelayDeployment deployment) implements MetricTable, Translation {
  private static final int DECIMALS = 6;
  private static final long UNIT = 1_000_000;
  private static final BigDecimal LARGEST = new BigDecimal("1e9");

  boolean areExact() {
    Parameters parameters = deployment.delays().parameters();
    long resolution = parameters.resolution().toNanos();
    boolean waitsExactly =
        parameters.strategy() != Strategy.DELAY_ORDERED
            || (parameters.mapping() == Metric.Mapping.LINEAR
                && !parameters.localFlow()
                && deployment.clocks().drift().signum() == 0
                && parameters.scale().toNanos() % (UNIT * resolution) == 0
                && parameters.cap().stream().allMatch(cap -> cap.toNanos() % resolution == 0));
    return waitsExactly
        && Set.of("distance", "flow").contains(parameters.metric().name())
        && Stream.concat(
                weights().inUse().stream(),
                Stream.concat(parameters.threshold().stream(), parameters.late().stream()))
            .allMatch(
                value ->
                    value.signum() >= 0
                        && value.stripTrailingZeros().scale() <= DECIMALS
                        && value.compareTo(LARGEST) <= 0);
  }

  Setup setup() {
    Parameters parameters = deployment.delays().parameters();
    Map<String, Object> values = new TreeMap<>(conduct(parameters));
    values.putAll(
        Map.of(
            "kind",
            parameters.metric().name(),
            "initial",
            level(weights().initial()),
            "scale",
            parameters.scale().toNanos() / UNIT,
            "cap",
            parameters.cap().map(Duration::toNanos).orElse(-1L),
            "threshold",
            parameters.threshold().map(SolverLevels::level).orElse(-1L),
            "late",
            parameters.late().map(SolverLevels::level).orElse(-1L),
            "none",
            0L));
    return new Setup(
        ProtocolModule.builtIn(DelayDeployment.MODULE),
        values,
        check -> false,
        deployment.schema().network(),
        this);
  }

  /** The TLA+ module's settings that are the same for the solver and for TLC. */
  static Map<String, Object> conduct(Parameters parameters) {
    boolean window = parameters.strategy() == Strategy.BEST_REPLY;
    return Map.of(
        "relay",
        Words.of(parameters.strategy().relay),
        "target",
        Words.of(parameters.strategy().target),
        "legacy",
        parameters.legacy().stream()
            .map(NodeId::text)
            .collect(Collectors.toCollection(TreeSet::new)),
        "timing",
        window ? "window" : Words.of(parameters.timing()),
        "window",
        window ? parameters.window().toNanos() : 0L);
  }

  @Override
  public long actual(Arc link) {
    return level(weights().of(link.from(), link.to()));
  }

  /** The weight of a link that does not exist, which is that of the best real link. */
  @Override
  public long lowest() {
    return level(weights().phantom());
  }

  @Override
  public long unit() {
    return UNIT;
  }

  @Override
  public long tick() {
    return 1;
  }

  @Override
  public boolean takesAnyMetric() {
    return !deployment.delays().parameters().metric().higherIsBetter()
        && deployment.settings().get(Setting.USING) == Attribute.METRIC;
  }

  /**
   * False, because a metric can have more than six decimals, and because under 'kind flow' the
   * empty path's value is this network's largest weight.
   */
  @Override
  public boolean fitsEveryNetwork() {
    return false;
  }

  @Override
  public boolean hasNegativeIntegers() {
    return false;
  }

  /**
   * Clamps the metric to what a Java packet can hold: from 0, and no better than the empty path.
   */
  @Override
  public Value.Fields fromModule(Value.Fields frame) {
    BigDecimal value =
        BigDecimal.valueOf(Math.max(0, frame.get("packet").get("metric").number()), DECIMALS);
    Value name =
        deployment.schema().local()
            ? Value.of("")
            : DelaySchema.name(
                weights().isBetter(value, weights().initial()) ? weights().initial() : value);
    return frame.with("packet", frame.record("packet").with("metric", name));
  }

  private Weights weights() {
    return deployment.delays().weights();
  }

  private static long level(BigDecimal value) {
    return value.movePointRight(DECIMALS).longValue();
  }
}
