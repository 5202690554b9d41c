package hopcheck.harness;

import hopcheck.network.NodeId;
import java.util.Set;

/**
 * Where an adversary stands.
 *
 * @param coalition itself and its colluders, who share their keys
 * @param contacts those that it can exchange packets with: its neighbours and its colluders
 */
public record Position(NodeId self, Set<NodeId> coalition, Set<NodeId> contacts) {
  public static Position alone(NodeId self) {
    return new Position(self, Set.of(self), Set.of());
  }
}
