package hopcheck.harness.srp;

import hopcheck.crypto.Bytes;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.SourceRouteNode;
import hopcheck.protocol.srp.Claim;
import hopcheck.protocol.srp.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** An adversary against plain SRP. */
final class SrpAdversary extends SourceRouteAdversary<Message> {
  private final List<NodeId> names;

  SrpAdversary(
      NodeId self, SourceRouteSchema<Message> schema, SourceRouteNode<Message> asIfCorrect) {
    super(self, schema, asIfCorrect);
    this.names =
        Stream.concat(schema.network.nodes().stream(), Stream.of(schema.network.stranger()))
            .toList();
  }

  @Override
  public Message passOn(Frame<Message> frame, NodeId name) {
    Message packet = frame.packet();
    return packet.isRequest() ? packet.with(packet.claim().extended(name)) : packet;
  }

  /** In the packet, the adversary claims to stand right between the two ends. */
  @Override
  public Message forge(PacketKind kind, Query query) {
    return withFalseMac(new Message(kind, new Claim(query, List.of(self)), Bytes.NONE));
  }

  /** Mostly replaces a stretch of the node list: by nothing, one name, or another packet's list. */
  @Override
  public List<Edit> randomEdit(Message packet, RandomGenerator random) {
    if (random.nextInt(4) == 0) {
      return List.of(
          random.nextBoolean()
              ? macs.randomEdit(random)
              : Edit.ofNearbyQuery(packet.query(), random));
    }
    List<NodeId> nodes = new ArrayList<>(packet.claim().nodes());
    int from = random.nextInt(nodes.size() + 1);
    nodes.subList(from, random.nextInt(from, nodes.size() + 1)).clear();
    if (!known.isEmpty() && random.nextInt(3) == 0) {
      nodes.subList(0, from).clear();
      nodes.addAll(0, known.get(random.nextInt(known.size())).claim().nodes());
    } else if (random.nextBoolean()) {
      nodes.add(from, names.get(random.nextInt(names.size())));
    }
    return List.of(Edit.of("nodes", nodes.toArray()));
  }
}
