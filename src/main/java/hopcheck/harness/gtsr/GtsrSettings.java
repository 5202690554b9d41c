package hopcheck.harness.gtsr;

import hopcheck.game.GameParameters;
import hopcheck.game.Method;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.network.Attribute;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Distrust;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A scenario's settings for GTSR or one of its baselines.
 *
 * @param resolution online, the unit of the costs that nodes exchange
 * @param interval online, how long a node collects changes before it advertises
 * @param recompute offline, how long after a link changes a source has a new policy, if ever
 * @param failures how many links may fail at once, or 0 if nothing is promised
 */
record GtsrSettings(
    Method method,
    GameParameters terms,
    BigDecimal resolution,
    Duration interval,
    Optional<Duration> recompute,
    int failures,
    Judge judge,
    Orders orders,
    HopChoice forwarding,
    boolean distrusts) {

  /** What a policy promises. */
  enum Property {
    CYCLE_FREEDOM,
    DELIVERY,
    SURVIVAL,
    CONVERGENCE,
    FAIR_SHARE
  }

  /** When cycle-freedom is judged: once the policies have settled, or after every step. */
  enum Judge {
    SETTLED,
    ALWAYS
  }

  /** Which orders of delivery a search covers. */
  enum Orders {
    EVERY,
    ONE
  }

  /** Who draws a packet's next hops: each node on the way, or the source (section 3.3.3). */
  enum HopChoice {
    HOP_BY_HOP,
    SOURCE
  }

  private static final Setting<GameParameters.Kind> GAME =
      Setting.choice("game", GameParameters.Kind.OFFLINE);
  private static final Setting<Double> EPSILON =
      new Setting<>("epsilon", "0", GameParameters::amount);
  private static final Setting<Double> SCAN =
      new Setting<>("scan", "1", text -> Dimension.share(text).doubleValue());
  private static final Setting<Double> PENALTY =
      new Setting<>("penalty", "100", GameParameters::amount);
  private static final Setting<GameParameters.Scanned> ATTACK =
      Setting.choice("attack", GameParameters.Scanned.LINKS);
  private static final Setting<BigDecimal> RESOLUTION =
      new Setting<>("resolution", "0.000001", GtsrSettings::resolution);
  private static final Setting<Duration> INTERVAL = Setting.time("interval", "10ms");
  private static final Setting<Optional<Duration>> RECOMPUTE =
      new Setting<>(
          "recompute",
          "50ms",
          text ->
              Optional.of(text)
                  .filter(t -> !Words.lower(t).equals("never"))
                  .map(Dimension::duration));
  private static final Setting<Integer> FAILURES =
      Setting.whole("failures", 1, 1, 1000).orElse("none");
  private static final Setting<Judge> JUDGE = Setting.choice("judge", Judge.SETTLED);

  private static final Setting<Orders> ORDERS = Setting.choice("orders", Orders.EVERY);

  private static final Setting<HopChoice> FORWARDING =
      Setting.choice("forwarding", HopChoice.HOP_BY_HOP);

  static List<Setting<?>> settingsOf(Method method) {
    return method.isOptimal()
        ? List.of(
            GAME,
            EPSILON,
            SCAN,
            PENALTY,
            ATTACK,
            Setting.USING,
            RESOLUTION,
            INTERVAL,
            RECOMPUTE,
            FAILURES,
            JUDGE,
            ORDERS,
            FORWARDING,
            Setting.DISTRUST)
        : List.of(Setting.USING, RECOMPUTE, FAILURES, FORWARDING, Setting.DISTRUST);
  }

  static GtsrSettings of(Settings settings, Method method) {
    if (settings.get(GAME) == GameParameters.Kind.ONLINE) {
      settings.refuse("is for the offline game", "the online game has an interval", RECOMPUTE);
    } else if (method.isOptimal()) {
      settings.refuse(
          "is for the online game",
          "add: game online",
          Setting.USING,
          RESOLUTION,
          INTERVAL,
          JUDGE,
          ORDERS);
    }
    if (settings.get(RECOMPUTE).isEmpty()) {
      settings.refuse("needs a policy that is computed again", "", Setting.DISTRUST);
    }
    return new GtsrSettings(
        method,
        GameParameters.of(
            settings.get(GAME),
            settings.get(EPSILON),
            settings.find(SCAN),
            settings.find(PENALTY),
            settings.get(ATTACK),
            settings.get(Setting.USING)),
        settings.get(RESOLUTION),
        settings.get(INTERVAL),
        settings.get(RECOMPUTE),
        settings.find(FAILURES).orElse(0),
        settings.get(JUDGE),
        settings.get(ORDERS),
        settings.get(FORWARDING),
        settings.states(Setting.DISTRUST));
  }

  /**
   * The network with distrust applied to its attributes. To a baseline, the links that lead to a
   * distrusted node are longer. To the games, packets are more likely to be intercepted on those
   * links and at that node, as the paper's section 3.2.1 proposes.
   */
  Network suspect(Network network, Distrust held) {
    if (!method.isOptimal()) {
      return network.with(
          terms.using(), link -> network.attribute(link, terms.using()).add(held.in(link.to())));
    }
    if (online()) {
      return network.with(
          Attribute.SCAN,
          link -> {
            BigDecimal missed =
                BigDecimal.ONE.subtract(BigDecimal.valueOf(terms.scanOf(network, link)));
            return BigDecimal.ONE.subtract(held.discount(missed, link.to()));
          });
    }
    // Offline only the ratios of the scan values count, so scale all down to keep the most
    // distrusted node's within 1.
    NodeId worst = Collections.max(network.nodes(), Comparator.comparing(held::in));
    BiFunction<Double, NodeId, BigDecimal> raised =
        (scan, node) ->
            held.discount(
                BigDecimal.valueOf(scan).multiply(held.in(node).add(BigDecimal.ONE)), worst);
    return network
        .with(Attribute.SCAN, link -> raised.apply(terms.scanOf(network, link), link.to()))
        .withScans(node -> raised.apply(terms.scanAt(network, node), node));
  }

  boolean online() {
    return terms.kind() == GameParameters.Kind.ONLINE;
  }

  List<Property> properties() {
    return Arrays.stream(Property.values())
        .filter(
            property ->
                switch (property) {
                  case CYCLE_FREEDOM, DELIVERY -> true;
                  case SURVIVAL -> failures > 0;
                  case CONVERGENCE, FAIR_SHARE -> online();
                })
        .toList();
  }

  private static BigDecimal resolution(String text) {
    if (GameParameters.amount(text) == 0) {
      throw new BadValue("the resolution must be above 0");
    }
    return Dimension.NUMBER.parse(text);
  }
}
