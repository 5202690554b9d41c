package hopcheck.protocol.dvsrp;

import hopcheck.network.Network;
import hopcheck.protocol.HopCounts;
import hopcheck.protocol.Service;
import hopcheck.protocol.Setting;
import hopcheck.protocol.Settings;
import hopcheck.protocol.Variant;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * The settings, read.
 *
 * @param chained whether origins are authenticated by a hash chain, and not by signatures alone
 */
record Options(
    int maxNodes,
    boolean chained,
    int chainLength,
    int commitEvery,
    int replies,
    Service service,
    Variant variant,
    Set<Check> without) {
  enum Method {
    CHAIN,
    SIGNATURE
  }

  private static final int MOST = 100_000;

  static final Setting<Method> ORIGIN = Setting.choice("origin", Method.CHAIN);
  static final Setting<Integer> CHAIN_LENGTH = Setting.whole("chain-length", 64, 1, MOST);
  static final Setting<Integer> COMMIT_EVERY = Setting.whole("commit-every", 10, 1, MOST);
  static final Setting<Integer> REPLIES = Setting.whole("replies", 4, 1, MOST);
  static final Setting<Duration> SERVICE_TIME = Setting.time("service-time", "0s");
  static final Setting<Service.Order> SERVICE_ORDER =
      Setting.choice("service-order", Service.Order.ROUND_ROBIN);
  static final List<Setting<?>> SETTINGS =
      List.of(
          HopCounts.MAX_NODES,
          ORIGIN,
          CHAIN_LENGTH,
          COMMIT_EVERY,
          REPLIES,
          SERVICE_TIME,
          SERVICE_ORDER,
          Variant.SETTING);

  static Options of(Settings settings, Network network) {
    boolean chained = settings.get(ORIGIN) == Method.CHAIN;
    if (!chained) {
      List.of(CHAIN_LENGTH, COMMIT_EVERY)
          .forEach(
              setting -> settings.refuse(setting, "has no effect under 'origin signature'", ""));
    }
    if (settings.get(SERVICE_TIME).isZero()) {
      settings.refuse(
          SERVICE_ORDER, "has no effect while no reply has to wait", "set 'service-time' too");
    }
    return new Options(
        HopCounts.maxNodes(settings, network),
        chained,
        settings.get(CHAIN_LENGTH),
        settings.get(COMMIT_EVERY),
        settings.get(REPLIES),
        new Service(settings.get(SERVICE_TIME), settings.get(SERVICE_ORDER)),
        settings.get(Variant.SETTING),
        settings.without(Check.class));
  }

  boolean hardened() {
    return variant == Variant.HARDENED;
  }

  /** Nothing is computed for a check that is off. */
  boolean makes(Check check) {
    return !without.contains(check);
  }

  /** Operator Epoch: which of its owner's chains an element is from. */
  int epoch(int serial) {
    return (serial - 1) / chainLength;
  }
}
