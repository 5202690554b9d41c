package hopcheck.protocol.conservation;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;

/** Holds the distrust of the correct nodes against what really happened. */
final class ConservationMonitor implements ConservationNode.Listener {
  static final String SOUNDNESS = "soundness";
  static final String DETECTION = "detection";

  private static final int MOST_NAMED = 10;

  private final Network network;
  private final Set<NodeId> cheaters;
  private final boolean strict;
  private final Set<NodeId> lossy = new HashSet<>();
  private final SortedMap<NodeId, Long> dropped = new TreeMap<>();
  private final SortedSet<NodeId> excused = new TreeSet<>();
  private final List<String> caveats = new ArrayList<>();
  private final Set<NodeId> caught = new HashSet<>();
  private final SortedMap<NodeId, Long> distrust = new TreeMap<>();
  private final Map<String, String> violations = new HashMap<>();

  ConservationMonitor(Network network, Set<NodeId> cheaters, Options.Suspects suspects) {
    this.strict = suspects == Options.Suspects.CHEATERS;
    this.network = network;
    this.cheaters = cheaters;
  }

  /** Something was lost at this node or on one of its links, so distrust in it is no fault. */
  void excuse(NodeId node) {
    lossy.add(node);
  }

  void dropped(NodeId cheater, long amount) {
    dropped.merge(cheater, amount, Long::sum);
  }

  /** Distrust from before a first drop may come from congestion, and detects nothing. */
  void acquit(NodeId cheater) {
    caught.remove(cheater);
  }

  /** Operator Soundness. */
  @Override
  public void distrusts(NodeId observer, NodeId accused, Check by) {
    if (cheaters.contains(observer)) {
      return;
    }
    distrust.merge(accused, 1L, Long::sum);
    if (areNeighbours(observer, accused)) {
      caught.add(accused);
    }
    if (cheaters.stream()
        .anyMatch(m -> m.equals(accused) || (!strict && areNeighbours(m, accused)))) {
      return;
    } else if (lossy.contains(accused)) {
      excused.add(accused);
    } else {
      violations.putIfAbsent(
          SOUNDNESS,
          "%s distrusts %s by %s, though that node is correct%s and has lost nothing"
              .formatted(
                  name(observer),
                  name(accused),
                  Words.of(by),
                  strict ? "" : ", has no cheater beside it"));
    }
  }

  /** Operator Detection, once nothing more will happen. */
  void settle(ToLongFunction<NodeId> tolerance, String unit) {
    dropped.forEach(
        (cheater, amount) -> {
          if (amount > tolerance.applyAsLong(cheater) && !isCaught(cheater)) {
            violations.putIfAbsent(
                DETECTION,
                "%s has dropped %s, the tolerance is %s, and no correct neighbour distrusts it"
                    .formatted(
                        name(cheater),
                        Words.count(amount, unit),
                        Words.count(tolerance.applyAsLong(cheater), unit)));
          } else if (!isCaught(cheater)) {
            caveats.add(
                "%s has dropped %s unnoticed, which detection lets pass: the tolerance is %s"
                    .formatted(
                        name(cheater),
                        Words.count(amount, unit),
                        Words.count(tolerance.applyAsLong(cheater), unit)));
          } else if (lossy.contains(cheater)
              || network.neighbours(cheater).stream().anyMatch(lossy::contains)) {
            caveats.add(
                "packets were also lost beside "
                    + name(cheater)
                    + ", which may be why it is distrusted");
          }
        });
    if (!cheaters.isEmpty() && dropped.isEmpty()) {
      caveats.add("no cheater has dropped anything, so detection has nothing to judge");
    }
    if (!excused.isEmpty()) {
      List<String> names = excused.stream().limit(MOST_NAMED).map(this::name).toList();
      caveats.add(
          "soundness excuses the distrust in %s%s, for losses there"
              .formatted(String.join(", ", names), excused.size() > MOST_NAMED ? " and more" : ""));
    }
  }

  /** What a "holds" passes over. */
  List<String> caveats() {
    return caveats;
  }

  boolean isCaught(NodeId cheater) {
    return caught.contains(cheater);
  }

  Map<String, String> violations() {
    return violations;
  }

  /** Every rise so far, also where the observer has since forgotten the node. */
  SortedMap<NodeId, Long> distrust() {
    return distrust;
  }

  private boolean areNeighbours(NodeId one, NodeId other) {
    return network.has(new Arc(one, other)) || network.has(new Arc(other, one));
  }

  private String name(NodeId node) {
    return network.path(List.of(node));
  }
}
