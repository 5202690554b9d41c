package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Set;

/**
 * The limits of a search, from which a model works out the values that it must provide for.
 *
 * @param outages each set of links that are down at some time
 * @param requests how many requests the adversaries send in all
 * @param edits the most edits that the adversaries make
 * @param shortcuts whether an adversary can repeat or collude, and so carry a frame between nodes
 *     that have no link
 * @param sent the packets that adversaries send in the traces to be validated, as model values
 */
public record Bounds(
    List<Arc> discoveries,
    List<Set<Arc>> outages,
    List<NodeId> adversaries,
    int requests,
    int edits,
    boolean shortcuts,
    List<Value> sent) {
  public List<NodeId> sources() {
    return discoveries.stream().map(Arc::from).distinct().toList();
  }
}
