package hopcheck.harness.gtsr;

import hopcheck.game.Game;
import hopcheck.game.GameParameters;
import hopcheck.game.Method;
import hopcheck.game.Table;
import hopcheck.network.Arc;
import hopcheck.network.Attributes;
import hopcheck.network.NetworkBuilder;
import hopcheck.network.NodeId;
import hopcheck.protocol.gtsr.Split;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The walks that one source's packets can take under a policy: TLA+ operator Links. A walk ends at
 * an adversary.
 */
final class Walks {
  /** Shares are in millionths. */
  static final long WHOLE = 1_000_000;

  private final Arc ends;

  /** How each node reached divides packets among its next hops, the nearest node first. */
  private final Map<NodeId, Split> splits = new LinkedHashMap<>();

  private final Set<NodeId> adversaries = new LinkedHashSet<>();
  private final Map<NodeId, List<NodeId>> senders = new HashMap<>();

  /** The policy gives the split at each correct node, and none at an adversary. */
  Walks(Arc ends, Function<NodeId, Optional<Split>> policy) {
    this.ends = ends;
    Deque<NodeId> frontier = new ArrayDeque<>(List.of(ends.from()));
    while (!frontier.isEmpty()) {
      NodeId node = frontier.remove();
      if (!splits.containsKey(node)) {
        Optional<Split> split = policy.apply(node);
        splits.put(node, split.orElse(Split.NOWHERE));
        if (split.isEmpty()) {
          adversaries.add(node);
        }
        hops(node).forEach(hop -> senders.computeIfAbsent(hop, h -> new ArrayList<>()).add(node));
        frontier.addAll(hops(node));
      }
    }
  }

  Set<NodeId> adversaries() {
    return adversaries;
  }

  Stream<Arc> links() {
    return splits.keySet().stream().flatMap(node -> hops(node).stream().map(h -> new Arc(node, h)));
  }

  /** A cycle that packets can take, with its first node again as the last: TLA+ operator Cyclic. */
  Optional<List<NodeId>> cycle() {
    Set<NodeId> ending = new HashSet<>();
    spreadBack(splits.keySet(), node -> ending.containsAll(hops(node)) && ending.add(node));
    if (ending.contains(ends.from())) {
      return Optional.empty();
    }
    Set<NodeId> seen = new LinkedHashSet<>();
    NodeId node = ends.from();
    while (seen.add(node)) {
      node = hops(node).stream().filter(hop -> !ending.contains(hop)).findFirst().orElseThrow();
    }
    List<NodeId> walk = new ArrayList<>(seen);
    walk.add(node);
    return Optional.of(walk.subList(walk.indexOf(node), walk.size()));
  }

  /** The last node reached from which no walk leads to the target. */
  Optional<NodeId> deadEnd() {
    Set<NodeId> leading = new HashSet<>();
    spreadBack(List.of(ends.to()), leading::add);
    return splits.keySet().stream().filter(node -> !leading.contains(node)).reduce((a, b) -> b);
  }

  /** The share of packets that reach an adversary, in millionths: TLA+ operator Captured. */
  long captured() {
    Map<NodeId, Long> shares = new HashMap<>();
    spreadBack(
        adversaries,
        node -> {
          long share =
              adversaries.contains(node)
                  ? WHOLE
                  : split(node).mean(h -> shares.getOrDefault(h, 0L));
          return !Objects.equals(shares.put(node, share), share);
        });
    return shares.getOrDefault(ends.from(), 0L);
  }

  /**
   * The fewest links whose failure leaves no walk to the target. They are found as the links that
   * the attacker watches in an offline game.
   */
  List<Arc> smallestCut(Set<Arc> down) {
    NetworkBuilder builder = new NetworkBuilder();
    builder.mention(ends.to());
    links().filter(l -> !down.contains(l)).forEach(l -> builder.link(l, false, Attributes.NONE));
    Game game = new Game(builder.build(), GameParameters.MAXIMUM_FLOW, Method.FAST);
    return !game.sources(ends.to()).contains(ends.from())
        ? List.of()
        : game.solve(ends.from(), ends.to()).table(List.of()).attacker().stream()
            .map(scan -> new Arc(scan.place().get(0), scan.place().get(1)))
            .toList();
  }

  Table table() {
    SortedMap<NodeId, SortedMap<NodeId, BigDecimal>> next = new TreeMap<>();
    splits.forEach((node, split) -> next.put(node, split.probabilities()));
    next.values().removeIf(Map::isEmpty);
    return new Table(
        Optional.of(ends.from()), ends.to(), next, List.of(), new TreeMap<>(), List.of());
  }

  /** Updates the given nodes, then the predecessors of each that changed, until none changes. */
  private void spreadBack(Collection<NodeId> first, Predicate<NodeId> update) {
    Set<NodeId> stale = new LinkedHashSet<>(first);
    while (!stale.isEmpty()) {
      NodeId node = stale.iterator().next();
      stale.remove(node);
      if (update.test(node)) {
        stale.addAll(senders.getOrDefault(node, List.of()));
      }
    }
  }

  private Split split(NodeId node) {
    return splits.getOrDefault(node, Split.NOWHERE);
  }

  private Set<NodeId> hops(NodeId node) {
    return split(node).hops();
  }
}
