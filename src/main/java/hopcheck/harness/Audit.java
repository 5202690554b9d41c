package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;

/**
 * The nodes of a protocol that watches the data, in one run against the clock. They count what the
 * data plane reports, and advertise their counts. Times are in nanoseconds.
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

  /** The paths by which a node's broadcasts get back to those that have a one-way link to it. */
  List<List<NodeId>> detours(NodeId node);

  void switchOff(NodeId node);

  B advertise(NodeId node, long now);

  /** The size of a broadcast, in bytes. */
  int size(B broadcast);

  /**
   * A field of a broadcast, for an expression. A counter is that for one neighbour, or else the sum
   * over all.
   */
  List<String> read(B broadcast, String field, Optional<NodeId> neighbour);

  /** What a broadcast says, for the log. */
  String format(B broadcast);

  /** What an adversary sends, with these edits and its earlier ones, to these nodes or to all. */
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
