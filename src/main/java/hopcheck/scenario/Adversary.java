package hopcheck.scenario;

import hopcheck.harness.Protocol;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * An adversary as a scenario declares it.
 *
 * @param node empty for "at any node"
 * @param identities further names that are its own
 * @param strict whether it makes no use of any frame that fails its checks, even a correct node's
 * @param limits the most packets of each kind, and edits, that a search allows it, where the
 *     scenario states them
 */
public record Adversary(
    Optional<NodeId> node,
    Set<Power> powers,
    List<NodeId> identities,
    boolean strict,
    Map<String, Integer> limits,
    List<Rule> rules) {
  static final String INDEPENDENCE = "independence";

  static final String EDITS = "edits";
  public static final int DEFAULT_PACKETS = 2;
  private static final int DEFAULT_EDITS = 1;

  /** What an adversary can do beyond the papers' independent adversary. */
  public enum Power {
    COLLUDE,
    AIM,
    REPEAT,
    /** It sends in any node's name, which lets it repeat frames too. */
    SPOOF,
    /** It sends a copy of a data packet in place of one that it drops. */
    DUPLICATE,
    /** In a search of flow conservation, it passes data to a neighbour that is off the path. */
    MISROUTE,
    /** It hears a correct node in a step of its own, which may come late or never. */
    LAG;

    boolean isAboutData() {
      return this == DUPLICATE || this == MISROUTE;
    }
  }

  /** The adversary's node, in a scenario that is a single case. */
  public NodeId id() {
    return node.orElseThrow();
  }

  public boolean can(Power power) {
    return powers.contains(power);
  }

  /** Whether it can send a packet of its own making in this name. */
  public boolean canSendAs(NodeId name) {
    return can(Power.SPOOF) || identities.contains(name);
  }

  /** Whether it can send a frame that it has heard, bit for bit. */
  public boolean repeats() {
    return can(Power.REPEAT) || can(Power.SPOOF);
  }

  /** The most packets of a kind that a search lets it send. */
  public int limit(PacketKind kind) {
    return limits.getOrDefault(kind.limit(), DEFAULT_PACKETS);
  }

  /** The most edits that it makes. All adversaries together keep to the largest such limit. */
  public int edits() {
    return limits.getOrDefault(EDITS, DEFAULT_EDITS);
  }

  /** The limit on edits for a random search, which has none unless the scenario states one. */
  public int statedEdits() {
    return limits.getOrDefault(EDITS, Integer.MAX_VALUE);
  }

  Adversary sendingUpTo(int packets, List<PacketKind> kinds) {
    Map<String, Integer> all = new TreeMap<>(limits);
    kinds.forEach(kind -> all.putIfAbsent(kind.limit(), packets));
    return new Adversary(node, powers, identities, strict, all, rules);
  }

  Adversary at(NodeId place) {
    return new Adversary(Optional.of(place), powers, identities, strict, limits, rules);
  }

  /** Whether the adversary 'can misroute', or has a rule that relays data. */
  public boolean misroutes() {
    return can(Power.MISROUTE)
        || rules.stream()
            .filter(rule -> rule.isFor(PacketKind.DATA))
            .flatMap(rule -> rule.actions().stream())
            .anyMatch(
                action ->
                    action instanceof Rule.Send send
                        && send.replacesPacket()
                        && !send.to().isEmpty());
  }

  /** This adversary with only the powers and limits that bear on one of two protocols. */
  Adversary against(Protocol one) {
    Set<Power> its = new TreeSet<>(powers);
    if (misroutes()) {
      its.add(Power.MISROUTE);
    }
    its.removeIf(power -> power.isAboutData() && one.dataMonitor().isEmpty());
    List<String> words = one.vocabulary().packets().stream().map(PacketKind::limit).toList();
    Map<String, Integer> bounds = new TreeMap<>(limits);
    bounds.keySet().removeIf(name -> !name.equals(EDITS) && !words.contains(name));
    return new Adversary(node, its, identities, strict, bounds, rules);
  }

  Adversary lagging(boolean lags) {
    Set<Power> its = new TreeSet<>(powers);
    var unused = lags ? its.add(Power.LAG) : its.remove(Power.LAG);
    return new Adversary(node, its, identities, strict, limits, rules);
  }

  Adversary strictly() {
    return new Adversary(node, powers, identities, !can(Power.COLLUDE), limits, rules);
  }

  Adversary withoutRules() {
    return new Adversary(node, powers, identities, strict, limits, List.of());
  }
}
