package hopcheck.harness.conservation;

import hopcheck.harness.Unaccounted;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Counters;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Ranks the nodes by the share of their traffic that they cannot account for. The paper's levels of
 * distrust count failed checks instead, so by those a busy node that loses a little outranks a
 * quiet one that drops a lot.
 */
final class Ranking {
  private Ranking() {}

  /**
   * The nodes with traffic unaccounted for, the largest share first. As with the levels of
   * distrust, a link's loss counts against both its ends.
   *
   * @param latest each node's latest advertisement
   * @param earlier the same a period ago, while data is under way. Only what had been sent by then
   *     must have arrived
   */
  static List<Unaccounted> of(Map<NodeId, Advert> latest, Map<NodeId, Advert> earlier) {
    Map<Arc, Counters> now = totals(latest);
    Map<Arc, Counters> then = totals(earlier);
    Map<NodeId, Long> missing = new TreeMap<>();
    Map<NodeId, Long> traffic = new HashMap<>();
    latest.forEach((node, advert) -> missing.put(node, Math.abs(advert.surplus())));
    Set<Arc> links = new HashSet<>(now.keySet());
    now.keySet().forEach(link -> links.add(link.reversed()));
    for (Arc link : links) {
      Counters sender = now.getOrDefault(link, Counters.ZERO);
      Counters receiver = now.getOrDefault(link.reversed(), Counters.ZERO);
      long lost = shortfall(then.getOrDefault(link, Counters.ZERO), receiver);
      missing.merge(link.from(), lost, Long::sum);
      missing.merge(link.to(), lost, Long::sum);
      traffic.merge(link.from(), sender.sOut(), Long::sum);
      traffic.merge(
          link.to(),
          Math.max(sender.sOut() + sender.oOut(), receiver.dIn() + receiver.iIn()),
          Long::sum);
    }
    return missing.entrySet().stream()
        .filter(node -> node.getValue() > 0)
        .map(
            node ->
                new Unaccounted(
                    node.getKey(), node.getValue(), traffic.getOrDefault(node.getKey(), 0L)))
        .sorted(Comparator.comparingDouble(Unaccounted::share).reversed())
        .toList();
  }

  /**
   * The most by which the receiver has counted less than the sender, over the three link balances
   * of the paper's equation (29). It is 0 if nothing is missing.
   */
  private static long shortfall(Counters sender, Counters receiver) {
    long total = sender.sOut() + sender.oOut() - receiver.dIn() - receiver.iIn();
    return Math.max(
        Math.max(0, total),
        Math.max(sender.iOut() - receiver.iIn(), sender.oOut() - receiver.oIn()));
  }

  /** For each node and neighbour, what the node has counted on their link. */
  private static Map<Arc, Counters> totals(Map<NodeId, Advert> adverts) {
    Map<Arc, Counters> totals = new HashMap<>();
    adverts.forEach(
        (node, advert) ->
            advert
                .entries()
                .forEach(entry -> totals.put(new Arc(node, entry.peer()), entry.own().total())));
    return totals;
  }
}
