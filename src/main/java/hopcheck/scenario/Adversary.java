package hopcheck.scenario;

import hopcheck.network.NodeId;
import hopcheck.protocol.PacketKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A hostile node.
 *
 * @param node empty for "at any node"
 * @param limits the bounds of a search, where the scenario states them
 */
public record Adversary(
    Optional<NodeId> node, Set<Power> powers, Map<String, Integer> limits, List<Rule> rules) {

  static final String EDITS = "edits";
  private static final int DEFAULT_PACKETS = 2;
  private static final int DEFAULT_EDITS = 1;

  /** What it can do beyond the papers' independent adversary. */
  public enum Power {
    COLLUDE,
    AIM,
    REPEAT
  }

  /** Its node, in a scenario that is a single case. */
  public NodeId id() {
    return node.orElseThrow();
  }

  public boolean can(Power power) {
    return powers.contains(power);
  }

  /** The most packets of a kind that a search lets it send. */
  public int limit(PacketKind kind) {
    return limits.getOrDefault(kind.limit(), DEFAULT_PACKETS);
  }

  /** The most edits that it makes. All adversaries together keep to the largest such limit. */
  public int edits() {
    return limits.getOrDefault(EDITS, DEFAULT_EDITS);
  }

  /** The limit for a random search, which has none unless the scenario states one. */
  public int statedEdits() {
    return limits.getOrDefault(EDITS, Integer.MAX_VALUE);
  }

  Adversary at(NodeId place) {
    return new Adversary(Optional.of(place), powers, limits, rules);
  }

  Adversary withoutRules() {
    return new Adversary(node, powers, limits, List.of());
  }
}
