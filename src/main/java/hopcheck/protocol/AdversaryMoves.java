package hopcheck.protocol;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;

/** What an adversary can do with one protocol's packets, holding its own keys and no others. */
public interface AdversaryMoves {
  void learn(Frame heard);

  /** These links are down now. */
  default void notice(Set<Arc> down) {}

  /** Notes a packet that it sent in its own name. */
  default void sent(Packet packet) {}

  /** The check, if any, by which a correct node that had sent the same would reject this. */
  Optional<String> screen(Frame frame);

  /** What a correct node would pass on, without that node's checks. */
  Packet passOn(Frame heard);

  /** What a correct node of that name would pass on, as far as names are in the packet. */
  default Packet passOn(Frame heard, NodeId name) {
    return passOn(heard);
  }

  /** A packet made up for a query. */
  Packet forge(PacketKind kind, Query query);

  /** Applies edits, and the best authenticator at hand. Refuses an edit with a {@code BadValue}. */
  Packet edit(Packet packet, List<Edit> edits);

  /** A frame that it is about to send, with the {@link Trails} that follow from what it heard. */
  default Frame traced(Frame frame) {
    return frame;
  }

  /** One change, of any kind that the protocol's packets allow. */
  List<Edit> randomEdit(Packet packet, RandomGenerator random);

  /** Where a correct node would send a packet that is not a broadcast. */
  NodeId nextHop(Packet packet);

  /** Where a correct node of that name would send it, as far as the packet says. */
  default NodeId nextHop(Packet packet, NodeId name) {
    return nextHop(packet);
  }

  /** Encrypts the fields that only the next hop may read. */
  default Packet address(Packet packet, NodeId name, NodeId to) {
    return packet;
  }

  /** Where it can send data on, by what it has heard. */
  Optional<NodeId> forward(Node.Label label);
}
