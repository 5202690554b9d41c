package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A data-monitoring protocol, set up on one network. Its model counts time in ticks and has its own
 * kinds of step, so it supplies a whole transition system and not just nodes.
 */
public interface MonitorDeployment extends Deployment {
  /** What one adversary may do. The limits on packets and edits apply only to random runs. */
  record Powers(boolean duplicates, boolean misroutes, int packets, int edits) {}

  /**
   * Starts a run by steps, in which data flows between one of the pairs. The links that are down at
   * first then change in the given order.
   */
  TransitionSystem system(
      List<Arc> pairs,
      Set<Arc> down,
      List<Step.LinkChange> changes,
      Map<NodeId, Powers> adversaries);

  /**
   * Starts the protocol's nodes for a timed run.
   *
   * @param adversaries for each adversary, the ways in which its rules count the packets that it
   *     drops
   * @param largestPacket in bytes
   */
  Audit<?> audit(Map<NodeId, Set<Pretence>> adversaries, int largestPacket);
}
