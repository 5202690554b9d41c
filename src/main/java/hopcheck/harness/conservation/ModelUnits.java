package hopcheck.harness.conservation;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.protocol.conservation.Check;
import hopcheck.protocol.conservation.Parameters;
import hopcheck.text.BadValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The units of the model and of a step-by-step run. A link carries one packet at a time, which
 * takes one tick, so its two ends' counters may honestly differ by one packet: the slack.
 *
 * @param paths each loop-free path between the ends of a flow
 * @param packets the number of ticks in which the source may send a packet
 */
record ModelUnits(
    boolean published,
    List<List<NodeId>> paths,
    int packets,
    ConservationSettings.Suspects suspects,
    Checks checks) {
  /**
   * The longest time between advertisements, in ticks: the paper's P. The shortest is one tick, so
   * the jitter J is P/2.
   */
  static final int PERIOD = 2;

  private static final int MOST_PATHS = 200;

  /** By default the source sends one packet more than any adversary may drop unnoticed. */
  static ModelUnits of(
      ConservationSettings options,
      Network network,
      List<Arc> pairs,
      Collection<NodeId> adversaries) {
    network.arcs().keySet().stream()
        .filter(arc -> !network.has(arc.reversed()))
        .findFirst()
        .ifPresent(
            arc -> {
              throw new BadValue(
                  "the model of flow-conservation has two-way links alone", "use 'run'");
            });
    int most = adversaries.stream().mapToInt(m -> network.neighbours(m).size()).max().orElse(1);
    return new ModelUnits(
        options.published(),
        paths(network, pairs),
        options.packets().orElse(most + 2),
        options.suspects(),
        options.stated().checks());
  }

  int slack() {
    return checks.isOn(Check.SLACK) ? 1 : 0;
  }

  /** How many packets an adversary may drop unnoticed: TLA+ operator Tolerance. */
  long tolerance(Network network, NodeId adversary) {
    return checks.isOn(Check.DRAIN) ? 0 : slack() * (network.neighbours(adversary).size() + 1L);
  }

  /** The packets added to a cheater's tolerance for each neighbour that no longer hears it. */
  long outOfTouch() {
    return 2L * (PERIOD + slack());
  }

  /** A node's parameters in these units. Its patience with a silent neighbour outlasts the run. */
  Parameters parameters() {
    return new Parameters(
        published,
        PERIOD,
        1_000_000,
        0,
        checks,
        (one, other) -> new Parameters.Allowance(1, slack(), 1, Parameters.Allowance.Kind.TWO_WAY));
  }

  /**
   * The tick at which a run ends, a period after the last packet arrives: TLA+ operator Horizon.
   */
  int horizon(List<NodeId> path) {
    return packets + path.size() - 2 + PERIOD;
  }

  /** Whether the list has every path. The search for paths stops at one more than the limit. */
  boolean isComplete() {
    return paths.size() <= MOST_PATHS;
  }

  private static List<List<NodeId>> paths(Network network, List<Arc> pairs) {
    List<List<NodeId>> paths = new ArrayList<>();
    for (Arc pair : pairs) {
      Deque<List<NodeId>> open = new ArrayDeque<>(List.of(List.of(pair.from())));
      while (!open.isEmpty() && paths.size() <= MOST_PATHS) {
        List<NodeId> path = open.pop();
        NodeId last = path.get(path.size() - 1);
        if (last.equals(pair.to())) {
          paths.add(path);
          continue;
        }
        // Extend the path only to nodes from which the target can still be reached.
        Map<NodeId, Integer> hops =
            network.keeping(arc -> !path.contains(arc.to())).hopsFrom(pair.to());
        network.neighbours(last).stream()
            .filter(hops::containsKey)
            .sorted(
                Comparator.<NodeId, Integer>comparing(next -> hops.getOrDefault(next, 0))
                    .reversed())
            .forEach(next -> open.push(Stream.concat(path.stream(), Stream.of(next)).toList()));
      }
    }
    return paths;
  }
}
