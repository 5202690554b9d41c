package hopcheck.protocol.gtsr;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;

/** An adversary's hands. No cost is authenticated, so it may advertise any. */
final class GtsrAdversary implements AdversaryMoves {
  private final NodeId self;
  private final NodeGames games;

  /** The correct node that it would be. */
  private final Router honest;

  GtsrAdversary(NodeId self, NodeGames games, Router honest) {
    this.self = self;
    this.games = games;

    this.honest = honest;
  }

  @Override
  public void learn(Frame heard) {
    honest.receive(heard.sender(), heard.packet());
  }

  @Override
  public void notice(Set<Arc> down) {
    honest.notice(down);
  }

  @Override
  public Optional<String> screen(Frame frame) {
    return Optional.empty();
  }

  @Override
  public Packet passOn(Frame heard) {
    NodeId target = ((Advert) heard.packet()).target();
    return new Advert(
        target, honest instanceof OnlineNode node ? node.cost(target) : games.infinity(), 0);
  }

  @Override
  public Packet forge(PacketKind kind, Query query) {
    return new Advert(query.target(), 0, 0);
  }

  @Override
  public Packet edit(Packet packet, List<Edit> edits) {
    NodeId target = ((Advert) packet).target();
    long cost = ((Advert) packet).cost();
    for (Edit edit : edits) {
      if (edit.field().equals("target")) {
        target = new NodeId(edit.value());
      } else {
        cost = games.parse(edit.value());
      }
    }
    return new Advert(target, cost, 0);
  }

  @Override
  public List<Edit> randomEdit(Packet packet, RandomGenerator random) {
    long cost = ((Advert) packet).cost();
    long lie = random.nextInt(4) == 0 ? 0 : random.nextLong(2 * cost + 2);
    return List.of(Edit.of("cost", games.print(lie)));
  }

  @Override
  public NodeId nextHop(Packet packet) {
    return self;
  }

  @Override
  public Optional<NodeId> forward(Node.Label label) {
    return honest.forward(label);
  }
}
