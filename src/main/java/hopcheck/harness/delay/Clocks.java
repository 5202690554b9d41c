package hopcheck.harness.delay;

import hopcheck.harness.NodeChoice;
import hopcheck.harness.Setting;
import hopcheck.harness.Settings;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * How the nodes' clocks drift.
 *
 * @param fast if present, these nodes' waits are shorter by the whole drift, and all other nodes'
 *     are longer by it
 */
record Clocks(BigDecimal drift, Optional<Set<NodeId>> fast, long seed) {
  static final Setting<BigDecimal> DRIFT = new Setting<>("drift", "0", Clocks::parseDrift);
  static final Setting<String> FAST = new Setting<>("fast", "0%", text -> text);

  private static final int STEPS = 100;

  static Clocks of(Settings settings, Network network, long seed) {
    BigDecimal drift = settings.get(DRIFT);
    if (drift.signum() == 0) {
      settings.refuse("has no effect while 'drift' is 0", "set 'drift' too", FAST);
    }
    return new Clocks(
        drift, settings.find(FAST).map(text -> NodeChoice.read(text, network, seed)), seed);
  }

  /**
   * The clocks that a search covers: those that the seed draws, and each way to make every clock
   * fast or slow by the whole drift.
   */
  static List<Settings> variations(Settings settings, Network network) {
    if (!areDrawn(settings) || !NodeChoice.canVary(network)) {
      return List.of(settings);
    }
    return Stream.concat(
            Stream.of(settings),
            NodeChoice.choices(network, size -> true).map(choice -> settings.with(FAST, choice)))
        .toList();
  }

  static boolean areDrawn(Settings settings) {
    return settings.get(DRIFT).signum() != 0 && !settings.states(FAST);
  }

  /** How long this node waits when it means to wait one second. */
  BigDecimal paceOf(NodeId node) {
    if (drift.signum() == 0) {
      return BigDecimal.ONE;
    }
    int steps =
        fast.map(nodes -> nodes.contains(node) ? -STEPS : STEPS)
            .orElseGet(
                () ->
                    new SplittableRandom(seed + node.text().hashCode()).nextInt(-STEPS, STEPS + 1));
    return BigDecimal.ONE
        .add(drift.multiply(BigDecimal.valueOf(steps)).divide(BigDecimal.valueOf(STEPS)))
        .stripTrailingZeros();
  }

  List<String> conditions() {
    return drift.signum() == 0
        ? List.of()
        : List.of(
            fast.isPresent()
                ? "clocks that are each fast or slow by the whole drift"
                : "clocks that drift as this seed draws them");
  }

  private static BigDecimal parseDrift(String text) {
    BigDecimal drift = Dimension.FRACTION.parse(text);
    if (drift.signum() < 0 || drift.compareTo(BigDecimal.ONE) >= 0) {
      throw new BadValue("drift is at least 0% and below 100%, found " + text);
    }
    return drift;
  }
}
