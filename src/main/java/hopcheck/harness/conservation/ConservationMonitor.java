package hopcheck.harness.conservation;

import hopcheck.harness.DataFate;
import hopcheck.harness.Findings;
import hopcheck.harness.PropertyMonitor;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.conservation.Advert;
import hopcheck.protocol.conservation.Check;
import hopcheck.protocol.conservation.ConservationNode;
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

/**
 * Judges soundness and detection, by comparing the distrust of the correct nodes with what really
 * happened.
 */
final class ConservationMonitor implements PropertyMonitor<Advert>, ConservationNode.Listener {
  static final String SOUNDNESS = "soundness";
  static final String DETECTION = "detection";

  private static final int MOST_NAMED = 10;

  private final Network network;
  private final Set<NodeId> adversaries;
  private final boolean strict;
  private final Set<NodeId> lossy = new HashSet<>();
  private final SortedMap<NodeId, Long> dropped = new TreeMap<>();
  private final SortedSet<NodeId> excused = new TreeSet<>();
  private final List<String> caveats = new ArrayList<>();
  private final Set<NodeId> caught = new HashSet<>();
  private final SortedMap<NodeId, Long> distrust = new TreeMap<>();
  private final Map<String, String> violations = new HashMap<>();
  private final Map<String, String> untested = new HashMap<>();
  private boolean settled;

  ConservationMonitor(
      Network network, Set<NodeId> adversaries, ConservationSettings.Suspects suspects) {
    this.strict = suspects == ConservationSettings.Suspects.CHEATERS;
    this.network = network;
    this.adversaries = adversaries;
  }

  /** Notes a loss at this node or on one of its links. Distrust in it then breaks no property. */
  void excuse(NodeId node) {
    lossy.add(node);
  }

  void dropped(NodeId adversary, long amount) {
    dropped.merge(adversary, amount, Long::sum);
  }

  /**
   * Forgets that an adversary was distrusted before its first drop. That distrust may come from
   * congestion, and detects nothing.
   */
  void acquit(NodeId adversary) {
    caught.remove(adversary);
  }

  /**
   * Notes a rise in distrust, and judges it: only a cheater or, by default, its neighbour may be
   * distrusted. TLA+ operator Soundness.
   */
  @Override
  public void distrusts(NodeId observer, NodeId accused, Check by) {
    if (adversaries.contains(observer)) {
      return;
    }
    distrust.merge(accused, 1L, Long::sum);
    if (areNeighbours(observer, accused)) {
      caught.add(accused);
    }
    if (adversaries.stream()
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

  /**
   * Judges detection at the end of a run: a cheater that has dropped more than its tolerance must
   * be distrusted by a correct neighbour. TLA+ operator Detection.
   *
   * @param unit what the drops are counted in, such as "byte"
   */
  void settle(ToLongFunction<NodeId> tolerance, String unit) {
    settled = true;
    List<String> besideLoss = new ArrayList<>();
    dropped.forEach(
        (adversary, amount) -> {
          String drop = name(adversary) + " has dropped " + Words.count(amount, unit);
          String limit = "the tolerance is " + Words.count(tolerance.applyAsLong(adversary), unit);
          if (amount > tolerance.applyAsLong(adversary) && !isCaught(adversary)) {
            violate(DETECTION, drop + ", " + limit + ", and no correct neighbour distrusts it");
          } else if (!isCaught(adversary)) {
            caveats.add(drop + " unnoticed, which detection lets pass: " + limit);
          } else if (lossy.contains(adversary)
              || network.neighbours(adversary).stream().anyMatch(lossy::contains)) {
            besideLoss.add(name(adversary));
          }
        });
    if (!besideLoss.isEmpty()) {
      caveats.add(
          "packets were also lost beside %s, which may be why %s distrusted"
              .formatted(
                  Words.some(besideLoss, MOST_NAMED),
                  besideLoss.size() == 1 ? "it is" : "they are"));
    }
    if (dropped.entrySet().stream()
        .allMatch(drop -> drop.getValue() <= tolerance.applyAsLong(drop.getKey()))) {
      untested.put(
          DETECTION,
          "no cheater has dropped " + (dropped.isEmpty() ? "anything" : "more than its tolerance"));
    }
    if (!adversaries.isEmpty() && dropped.isEmpty()) {
      caveats.add("no cheater has dropped anything, so detection has nothing to judge");
    }
    if (!excused.isEmpty()) {
      List<String> names = excused.stream().limit(MOST_NAMED).map(this::name).toList();
      caveats.add(
          "soundness excuses the distrust in %s%s, for losses there"
              .formatted(String.join(", ", names), excused.size() > MOST_NAMED ? " and more" : ""));
    }
  }

  void warn(String caveat) {
    caveats.add(caveat);
  }

  void violate(String property, String why) {
    violations.putIfAbsent(property, why);
  }

  @Override
  public Map<String, String> moved() {
    return new HashMap<>(violations);
  }

  /** The reported distrust counts every rise, even if the observer has since forgotten the node. */
  @Override
  public Findings findings(Map<Arc, DataFate> data) {
    return new Findings(
        violations,
        settled ? Set.of() : Set.of(DETECTION),
        Map.of(),
        List.of(),
        distrust,
        List.of(),
        untested,
        Map.of(),
        caveats);
  }

  boolean isCaught(NodeId adversary) {
    return caught.contains(adversary);
  }

  private boolean areNeighbours(NodeId one, NodeId other) {
    return network.has(new Arc(one, other)) || network.has(new Arc(other, one));
  }

  private String name(NodeId node) {
    return network.format(node);
  }
}
