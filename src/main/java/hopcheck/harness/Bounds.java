package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Set;

/**
 * What a search may come upon, so that a model can hold the values that it will need.
 *
 * @param outages each set of links that are down at some time
 * @param requests how many requests the adversaries send in all
 * @param edits the most edits that they make
 * @param shortcuts whether one of them can repeat or collude, and so pass a frame on over no link
 * @param sent the packets that they send in the traces to be validated, as the model has them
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
