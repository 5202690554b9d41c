package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Label;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Trails;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;

/** What one adversary can do with a protocol's packets, holding its own keys and no others. */
public interface AdversaryMoves<P extends Packet> {
  /** The first number for a query that an adversary makes up. Real queries stay below it. */
  int FIRST_MADE_UP = 1_000_000;

  /** Lets the adversary keep whatever it can use later from a frame that it has heard. */
  void learn(Frame<P> heard);

  default void onLinksChanged(Set<Arc> down) {}

  /** Notes a packet that the adversary has sent in its own name. */
  default void sent(P packet) {}

  /**
   * The check, if any, by which a correct node that had sent the same packets would reject this.
   */
  default Optional<String> screen(Frame<P> frame) {
    return Optional.empty();
  }

  /** What a correct node with this name would pass on, if it made no checks. */
  P passOn(Frame<P> heard, NodeId name);

  /** Makes up a packet for a query. */
  P forge(PacketKind kind, Query query);

  /**
   * Applies edits to a packet, and adds the best MACs and signatures that the adversary has. Throws
   * {@code BadValue} for an invalid edit.
   */
  P edit(P packet, List<Edit> edits);

  /** Draws one change, of any kind that the protocol's packets allow. */
  List<Edit> randomEdit(P packet, RandomGenerator random);

  /** Where a correct node with this name would send a packet that is not a broadcast. */
  default NodeId nextHop(P packet, NodeId name) {
    return name;
  }

  /**
   * Adds the relay's signature, if the protocol has one, for a name other than the adversary's own.
   * The adversary may lack that signature, and the packet then has no valid one.
   */
  default P signAs(P packet, NodeId identity) {
    return packet;
  }

  /** Encrypts the fields that only the next hop may read. */
  default P encrypt(P packet, NodeId name, NodeId to) {
    return packet;
  }

  /**
   * Attaches to an outgoing frame the paths ({@link Trails}) by which it could have come, given
   * what the adversary has heard.
   */
  default Frame<P> traced(Frame<P> frame) {
    return frame;
  }

  /** The next hop for data with this label, as far as the adversary can tell. */
  default Optional<NodeId> forward(Label label) {
    return Optional.empty();
  }
}
