package hopcheck.harness.baseline;

import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.module.MetricTable;
import hopcheck.network.Arc;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.text.BadValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The settings of 'ordering delay' in AODV. The TLA+ module gets each link's wait as its metric, in
 * ticks. A tick is the greatest common divisor of all waits, in nanoseconds.
 */
record Waits(Network network, Duration scale, Optional<Duration> refine, long tick)
    implements MetricTable {

  private static final Setting<Duration> REFINE = Setting.time("refine", "none");
  static final List<Setting<?>> SETTINGS =
      List.of(Setting.ORDERING, Setting.SCALE, Setting.LEGACY, REFINE);

  static Optional<Waits> of(Settings settings, Network network) {
    if (settings.get(Setting.ORDERING) == Setting.Relaying.ARRIVAL) {
      settings.refuse(
          "is for nodes that wait", "add 'ordering delay'", Setting.SCALE, Setting.LEGACY, REFINE);
      return Optional.empty();
    }
    Waits inNanos = new Waits(network, settings.get(Setting.SCALE), settings.find(REFINE), 1);
    BigInteger tick =
        Stream.concat(network.arcs().keySet().stream().map(inNanos::over), inNanos.refine.stream())
            .map(time -> BigInteger.valueOf(time.toNanos()))
            .reduce(BigInteger.ZERO, BigInteger::gcd);
    return Optional.of(
        new Waits(network, inNanos.scale, inNanos.refine, Math.max(1, tick.longValue())));
  }

  /**
   * How long a request waits after this link: its metric times the scale, by equation (10) of the
   * delay-ordering paper. A link that does not exist gets the shortest wait.
   */
  Duration over(Arc link) {
    if (!network.has(link)) {
      return Duration.ofNanos(lowest() * tick);
    }
    BigDecimal nanos =
        network.attribute(link, Attribute.METRIC).multiply(BigDecimal.valueOf(scale.toNanos()));
    if (nanos.signum() < 0 || nanos.doubleValue() > 1e17) {
      throw new BadValue(
          "the wait for "
              + network.format(link)
              + ", its metric times the scale, must be from 0 to three years");
    }
    return Duration.ofNanos(nanos.longValue());
  }

  @Override
  public long actual(Arc link) {
    return over(link).toNanos() / tick;
  }

  @Override
  public long lowest() {
    return network.arcs().keySet().stream().mapToLong(this::actual).min().orElse(0);
  }

  @Override
  public boolean takesAnyMetric() {
    return false;
  }
}
