package hopcheck.game;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A randomised routing table for one target.
 *
 * @param source the one source that it is for, if it is not for all
 * @param next for each node, how likely each next hop is
 * @param attacker the optimal attacker or, against a baseline, the best response
 * @param cost in the online game, the expected time from each node to the target
 * @param journeys the cost and exposure for each source that was asked for
 */
public record Table(
    Optional<NodeId> source,
    NodeId target,
    SortedMap<NodeId, SortedMap<NodeId, BigDecimal>> next,
    List<Scan> attacker,
    SortedMap<NodeId, BigDecimal> cost,
    List<Journey> journeys) {

  /** Returns the rows of the nodes that the source's packets reach, the nearest first. */
  public Map<NodeId, SortedMap<NodeId, BigDecimal>> reached() {
    if (source.isEmpty()) {
      return next;
    }
    Map<NodeId, SortedMap<NodeId, BigDecimal>> rows = new LinkedHashMap<>();
    Deque<NodeId> frontier = new ArrayDeque<>(List.of(source.get()));
    while (!frontier.isEmpty()) {
      NodeId node = frontier.remove();
      SortedMap<NodeId, BigDecimal> hops = next.get(node);
      if (hops != null && rows.putIfAbsent(node, hops) == null) {
        frontier.addAll(hops.keySet());
      }
    }
    return rows;
  }

  /** Flattens the rows of a table to the probability of each link, in the same order. */
  public static Map<Arc, BigDecimal> shares(Map<NodeId, SortedMap<NodeId, BigDecimal>> rows) {
    Map<Arc, BigDecimal> shares = new LinkedHashMap<>();
    rows.forEach(
        (node, hops) -> hops.forEach((hop, share) -> shares.put(new Arc(node, hop), share)));
    return shares;
  }

  /** The links and nodes that the attacker scans at all, each as in {@link Scan#place}. */
  public Set<List<NodeId>> scanned() {
    return attacker.stream().map(Scan::place).collect(Collectors.toSet());
  }

  /**
   * Computes how many of the source's packets can be seen on one, two and three links. The table
   * must have one source, whose packets all reach the target without a cycle.
   */
  public List<Exposure> exposure() {
    Map<Arc, BigDecimal> shares = shares(next);
    return eavesdropper(shares).exposure(List.copyOf(shares.keySet())::get);
  }

  /**
   * The largest share of the source's packets that crosses one node between the two ends. The table
   * must be as for {@link #exposure}.
   */
  public BigDecimal busiestNode() {
    Map<Arc, BigDecimal> shares = shares(next);
    return Wide.of(eavesdropper(shares).busiestVertex()).toDecimal();
  }

  /**
   * The share of the source's packets that still arrive after the worst failure of so many links,
   * beside those that are down. It is a lower bound if the search for those links is cut short. The
   * table must have one source and no cycle.
   */
  public BigDecimal surviving(Set<Arc> down, int failures) {
    Map<Arc, BigDecimal> shares = shares(next);
    shares.keySet().removeAll(down);
    Eavesdropper worst = eavesdropper(shares);
    double left = worst.arriving() - worst.watching(failures, Eavesdropper.BUDGET).bound();
    return Dimension.rounded(Math.max(0, left));
  }

  private Eavesdropper eavesdropper(Map<Arc, BigDecimal> shares) {
    Map<NodeId, Integer> vertices = new HashMap<>();
    ToIntFunction<NodeId> vertex = node -> vertices.computeIfAbsent(node, fresh -> vertices.size());
    int[] tail = shares.keySet().stream().map(Arc::from).mapToInt(vertex).toArray();
    int[] head = shares.keySet().stream().map(Arc::to).mapToInt(vertex).toArray();
    return new Eavesdropper(
        new Digraph(vertices.size(), tail, head, shares.size()),
        shares.values().stream().mapToDouble(BigDecimal::doubleValue).toArray(),
        vertex.applyAsInt(source.orElseThrow()),
        vertex.applyAsInt(target));
  }

  /** Whether a packet can take this path, from the source to the target. */
  public boolean allows(List<NodeId> path) {
    return source.orElse(path.get(0)).equals(path.get(0))
        && target.equals(path.get(path.size() - 1))
        && IntStream.range(1, path.size())
            .allMatch(
                i ->
                    next.getOrDefault(path.get(i - 1), Collections.emptySortedMap())
                        .containsKey(path.get(i)));
  }

  /** How likely the attacker is to scan a place: the two ends of a link, or a single node. */
  public record Scan(List<NodeId> place, BigDecimal probability) {}

  /**
   * What the policy means for one source's packets.
   *
   * @param value the cost under the best attack
   * @param lowerBound what the attacker's policy costs any router. A baseline has none
   * @param hops the expected length of a packet's path
   * @param exposure the most packets that can be seen on one, two and three links
   */
  public record Journey(
      NodeId source,
      BigDecimal value,
      Optional<BigDecimal> lowerBound,
      BigDecimal hops,
      List<Exposure> exposure) {}

  /**
   * The links found to show an eavesdropper the most packets.
   *
   * @param share the share of packets seen on these links
   * @param bound an upper bound on the share for any choice of as many links. It is above the share
   *     if the search was cut short
   */
  public record Exposure(List<Arc> links, BigDecimal share, BigDecimal bound) {
    public boolean exact() {
      return share.compareTo(bound) == 0;
    }
  }
}
