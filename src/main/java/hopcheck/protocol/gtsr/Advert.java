package hopcheck.protocol.gtsr;

import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.Wire;

/**
 * What a node tells its neighbours in the online game: its cost to a target.
 *
 * @param cost in whole units of the resolution
 * @param round how long a chain of such packets has led to this one. It is not on the air, and
 *     serves only the statistic 'rounds'
 */
public record Advert(NodeId target, long cost, int round) implements Packet {
  public static final PacketKind KIND = new PacketKind("cost", "cost", "costs", true);

  @Override
  public PacketKind kind() {
    return KIND;
  }

  /**
   * An exchange of costs belongs to no source, so this stands in for a query and names only the
   * target.
   */
  @Override
  public Query query() {
    return new Query(target, target, 1);
  }

  @Override
  public byte[] encode() {
    return new Wire(target).int64(cost).toArray();
  }
}
