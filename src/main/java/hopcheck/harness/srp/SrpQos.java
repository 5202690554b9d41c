package hopcheck.harness.srp;

import hopcheck.crypto.KeyDirectory;
import hopcheck.harness.Deployment;
import hopcheck.harness.Optimality;
import hopcheck.harness.Protocol;
import hopcheck.harness.ProtocolProvider;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.harness.Vocabulary;
import hopcheck.module.ModuleFiles;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.node.Guard;
import hopcheck.protocol.srpqos.Aggregate;
import hopcheck.protocol.srpqos.Check;
import hopcheck.protocol.srpqos.Ordering;
import hopcheck.protocol.srpqos.Parameters;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Provides the protocols srp-qos and srp, and reads the settings of the former. */
public record SrpQos() implements Protocol, ProtocolProvider {

  static final String MODULE = "SrpQos";
  private static final int MOST_COPIES = 1000;

  /**
   * The largest epsilon or error for a product, as a natural logarithm: a factor of 22,000. Beyond
   * it, the false metrics that a search tries cannot be written down.
   */
  private static final BigDecimal WIDEST_LOG_TOLERANCE = BigDecimal.TEN;

  /** The natural logarithm of 1.1, rounded down. */
  private static final BigDecimal LOG_OF_A_TENTH_MORE = new BigDecimal("0.095");

  private static final Duration PRODUCT_SCALE = Duration.ofMillis(300);

  static final Setting<Aggregate> AGGREGATE = Setting.choice("aggregate", Aggregate.ADD);
  static final Setting<BigDecimal> EPSILON =
      tolerance("epsilon", "1", "0.000001").orElse("1, or less where a link is below 10");
  static final Setting<BigDecimal> ERROR = tolerance("error", "0", "0");
  static final Setting<LinkMetrics.Bias> MEASUREMENT =
      Setting.choice("measurement", LinkMetrics.Bias.EXACT);
  static final Setting<Parameters.Copies> COPIES = new Setting<>("copies", "1", SrpQos::copies);
  private static final Setting<Ordering.Timing> TIMING =
      Setting.choice("timing", Ordering.Timing.DIFFERENTIAL);

  static final Vocabulary VOCABULARY =
      new Vocabulary(
          "srp-qos",
          List.of(
              AGGREGATE,
              EPSILON,
              ERROR,
              MEASUREMENT,
              COPIES,
              Setting.USING,
              Setting.VARIANT,
              Setting.ORDERING,
              TIMING,
              Setting.SCALE,
              Setting.REPAIR),
          Words.of(Check.values()),
          Words.of(new Guard[] {Guard.OFF_ROUTE, Guard.STALE_QUERY}),
          SrpQosMonitor.PROPERTIES,
          Vocabulary.DISCOVERY,
          SrpQosSchema.FIELDS);

  @Override
  public List<Protocol> protocols() {
    return List.of(this, new Srp());
  }

  @Override
  public Vocabulary vocabulary() {
    return VOCABULARY;
  }

  @Override
  public Optional<String> builtInModule() {
    return Optional.of(ModuleFiles.builtIn(MODULE).root().text());
  }

  @Override
  public Deployment deploy(Settings settings, Network network, long seed) {
    Aggregate aggregate = settings.get(AGGREGATE);
    BigDecimal epsilon =
        settings.find(EPSILON).orElseGet(() -> defaultEpsilon(settings, List.of(network)));
    if (settings.get(ERROR).signum() == 0 && settings.get(MEASUREMENT) != LinkMetrics.Bias.EXACT) {
      throw new BadValue("'measurement' has no effect while 'error' is 0", "set 'error' too");
    } else if (aggregate == Aggregate.PRODUCT
        && epsilon.max(settings.get(ERROR)).compareTo(WIDEST_LOG_TOLERANCE) > 0) {
      throw new BadValue(
          "under 'aggregate product', epsilon and error are natural logarithms, of at most 10");
    }
    LinkMetrics metrics = new LinkMetrics(settings, network, seed);
    Parameters parameters =
        new Parameters(
            aggregate,
            MetricLevels.PLAIN.level(epsilon),
            settings.get(COPIES),
            settings.get(Setting.VARIANT),
            ordering(settings, metrics),
            metrics);
    return new SrpQosDeployment(
        settings,
        parameters,
        metrics,
        new KeyDirectory(seed),
        new SrpQosSchema(network, seed, parameters, metrics));
  }

  @Override
  public Settings withDefaults(Settings stated, List<Network> networks) {
    Settings settings =
        stated.states(AGGREGATE) || !stated.get(Setting.USING).higherIsBetter()
            ? stated
            : stated.with(AGGREGATE, Words.of(aggregateFor(stated.get(Setting.USING))));
    return settings.states(EPSILON)
        ? settings
        : settings.with(EPSILON, defaultEpsilon(settings, networks).toPlainString());
  }

  static Aggregate aggregateFor(Attribute using) {
    return switch (using) {
      case RELIABILITY -> Aggregate.PRODUCT;
      case CAPACITY, QUEUE -> Aggregate.MIN;
      default -> Aggregate.ADD;
    };
  }

  /**
   * The largest epsilon, up to 1, that lets no lie of more than a tenth of any link's metric pass.
   * The measuring error is subtracted, as a lie can hide in that too. The result has one
   * significant digit, to keep the model's integers small.
   */
  private static BigDecimal defaultEpsilon(Settings settings, List<Network> networks) {
    BigDecimal tenth =
        settings.get(AGGREGATE) == Aggregate.PRODUCT
            ? LOG_OF_A_TENTH_MORE
            : networks.stream()
                .flatMap(network -> network.values(settings.get(Setting.USING)).keySet().stream())
                .flatMap(Optional::stream)
                .map(value -> value.abs().movePointLeft(1))
                .min(Comparator.naturalOrder())
                .orElse(BigDecimal.ONE);
    BigDecimal room = tenth.subtract(settings.get(ERROR));
    return (room.signum() > 0 ? room : tenth)
        .min(BigDecimal.ONE)
        .round(new MathContext(1, RoundingMode.DOWN))
        .max(MetricLevels.PLAIN.value(1))
        .stripTrailingZeros();
  }

  /** Optimality is promised only under 'ordering delay'. */
  @Override
  public List<String> properties(Settings settings) {
    return VOCABULARY.properties().stream()
        .filter(
            name ->
                settings.get(Setting.ORDERING) == Setting.Relaying.DELAY
                    || !name.equals(Optimality.NAME))
        .toList();
  }

  /** Errors add up most when every node errs as far as it may, in the same direction. */
  @Override
  public List<Settings> variations(Settings settings, Network network) {
    return settings.get(ERROR).signum() == 0 || settings.states(MEASUREMENT)
        ? List.of(settings)
        : List.of(settings, settings.with(MEASUREMENT, "low"), settings.with(MEASUREMENT, "high"));
  }

  private static Optional<Ordering> ordering(Settings settings, LinkMetrics metrics) {
    if (settings.get(Setting.ORDERING) == Setting.Relaying.ARRIVAL) {
      settings.refuse("has no effect without 'ordering delay'", "", TIMING, Setting.SCALE);
      return Optional.empty();
    }
    boolean product = settings.get(AGGREGATE) == Aggregate.PRODUCT;
    Duration scale =
        product && !settings.states(Setting.SCALE) ? PRODUCT_SCALE : settings.get(Setting.SCALE);
    if (scale.isZero()) {
      throw new BadValue("with a scale of 0 no request would wait", "leave 'ordering delay' out");
    }
    Ordering ordering =
        new Ordering(settings.get(AGGREGATE), settings.get(TIMING), scale, metrics.highest());
    BigDecimal low = ordering.cost(List.of(metrics.lowest()));
    BigDecimal high = ordering.cost(List.of(metrics.highest()));
    if (low.min(high).signum() < 0) {
      throw new BadValue(
          "'ordering delay' needs links that make no route better",
          product ? "no metric may be above 1" : "no metric may be negative");
    } else if (ordering.nanos(low.max(high)) == Ordering.LONGEST_NANOS.longValue()) {
      throw new BadValue("a link would make a node wait more than three years", "lower the scale");
    }
    return Optional.of(ordering);
  }

  private static Parameters.Copies copies(String text) {
    String count = text.replaceFirst("(?i) per neighbou?r$", "");
    if (count.contains(" ")) {
      throw new BadValue(
          "cannot read '" + text + "'", "write 'copies 2' or 'copies 2 per neighbour'");
    }
    return new Parameters.Copies((int) Dimension.whole(count, 1, MOST_COPIES), !count.equals(text));
  }

  private static Setting<BigDecimal> tolerance(String name, String fallback, String least) {
    return new Setting<>(
        name,
        fallback,
        text -> {
          BigDecimal value = MetricLevels.PLAIN.value(MetricLevels.PLAIN.parse(text));
          if (value.compareTo(new BigDecimal(least)) < 0) {
            throw new BadValue("%s is at least %s, found %s".formatted(name, least, text));
          }
          return value;
        });
  }
}
