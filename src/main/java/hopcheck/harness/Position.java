package hopcheck.harness;

import hopcheck.network.NodeId;
import java.util.Set;

/**
 * An adversary's place in the network: whose keys it holds, and whom it can talk to.
 *
 * @param coalition the adversary and its colluders, who share their keys
 * @param identities the extra names of the coalition's members, whose keys they hold too
 * @param contacts the names of its neighbours and its colluders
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
