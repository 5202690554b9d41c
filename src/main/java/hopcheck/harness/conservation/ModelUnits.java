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
 * The units of the model and of a run by steps. A link carries one packet in a tick, and that takes
 * the tick, so the slack is one packet.
 *
 * @param paths each loop-free path between the ends of a flow
 * @param packets in how many ticks the source may send one
 */
record ModelUnits(
    boolean published,
    List<List<NodeId>> paths,
    int packets,
    ConservationSettings.Suspects suspects,
    Checks checks) {
  /** The paper's P, in ticks. A node waits at least one tick, so the jitter J is P/2. */
  static final int PERIOD = 2;

  private static final int MOST_PATHS = 200;

  /** By default there is a packet more than any adversary may drop unnoticed. */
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

  /** Operator Tolerance. */
  long tolerance(Network network, NodeId adversary) {
    return checks.isOn(Check.DRAIN) ? 0 : slack() * (network.neighbours(adversary).size() + 1L);
  }

  /** What each neighbour that is out of touch adds to a cheater's tolerance. */
  long outOfTouch() {
    return 2L * (PERIOD + slack());
  }

  /** The parameters of a node in these units. Its patience lasts beyond the end of the run. */
  Parameters parameters() {
    return new Parameters(
        published,
        PERIOD,
        1_000_000,
        0,
        checks,
        (one, other) -> new Parameters.Allowance(1, slack(), 1, Parameters.Allowance.Kind.TWO_WAY));
  }

  /** Operator Horizon: the last packet has arrived, and a period has passed. */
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
        // Only towards where the target can still be reached, so that no work is wasted.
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
