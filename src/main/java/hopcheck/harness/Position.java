package hopcheck.harness;

import hopcheck.network.NodeId;
import java.util.Set;

/**
 * Where an adversary stands.
 *
 * @param coalition itself and its colluders, who share their keys
 * @param identities the further names that those have, whose keys they hold too
 * @param contacts the names of those that it can exchange packets with: its neighbours and its
 *     colluders
 */
public record Position(
    NodeId self, Set<NodeId> coalition, Set<NodeId> identities, Set<NodeId> contacts) {
  public static Position alone(NodeId self) {
    return new Position(self, Set.of(self), Set.of(), Set.of());
  }

  public boolean holdsKeysOf(NodeId name) {
    return coalition.contains(name) || identities.contains(name);
  }
}
