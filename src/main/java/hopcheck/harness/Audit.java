package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * The nodes of a data-monitoring protocol, in one timed run. They count the traffic that the data
 * plane reports, and advertise their counts. Times are in nanoseconds.
 *
 * @param <B> what a node broadcasts
 */
public interface Audit<B> extends DataPlaneListener {
  /** The longest time between two broadcasts of a node. */
  long period();

  long drawPeriod(RandomGenerator random);

  /** How long to keep running after the last data packet, so that every advertisement arrives. */
  long drainTime();

  /** A link comes up or goes down. Returns the nodes that want to broadcast at once. */
  List<NodeId> link(Arc arc, boolean up, long now);

  /** The paths that carry a node's broadcasts back to the nodes with a one-way link to it. */
  List<List<NodeId>> detours(NodeId node);

  void switchOff(NodeId node);

  B advertise(NodeId node, long now);

  /** The size of a broadcast, in bytes. */
  int size(B broadcast);

  /**
   * Reads a field of a broadcast, for an expression in a rule. A counter is read for the given
   * neighbour, or else summed over all neighbours.
   */
  List<String> read(B broadcast, String field, Optional<NodeId> neighbour);

  /** What a broadcast says, for the log. */
  String format(B broadcast);

  /**
   * The broadcast as an adversary sends it, with these edits and the effects of its earlier ones.
   * It is aimed at the listed nodes, or at all if the list is empty.
   */
  B edit(NodeId adversary, B broadcast, List<Edit> edits, List<NodeId> aim);

  /** Hands a broadcast to a node. Returns the check that rejects it, if any. */
  Optional<String> receive(NodeId node, B broadcast, long now);

  /** For each node, the sum of the levels of distrust that the correct nodes have in it now. */
  Map<NodeId, Long> distrust();

  /**
   * The nodes that cannot account for more than this share of their traffic. Call it once a period.
   */
  Set<NodeId> lackingMoreThan(double share);

  /** The cryptographic operations and table entries of the correct nodes, by kind. */
  Map<Cost, Long> costs();

  /** Judges the run, once it is over. */
  Findings findings();
}
