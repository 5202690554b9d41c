package hopcheck.protocol.delay;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.AdversaryMoves;
import hopcheck.protocol.Edit;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Position;
import hopcheck.protocol.Query;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** An adversary's hands. No packet is authenticated, so nothing binds them. */
final class DelayAdversary implements AdversaryMoves {
  private final Position position;
  private final Weights weights;
  private final boolean local;
  private final Map<Query, NodeId> precursors = new HashMap<>();
  private final List<BigDecimal> valuesHeard = new ArrayList<>();

  DelayAdversary(Position position, Weights weights, boolean local) {
    this.position = position;
    this.weights = weights;
    this.local = local;
    valuesHeard.add(weights.start());
  }

  @Override
  public void learn(Frame frame) {
    Message message = (Message) frame.packet();
    message.metric().ifPresent(valuesHeard::add);
    if (message.kind().broadcast() && position.contacts().contains(frame.sender())) {
      precursors.putIfAbsent(message.query(), frame.sender());
    }
  }

  @Override
  public Optional<String> screen(Frame frame) {
    return Optional.empty();
  }

  /** Operator PassedOn. */
  @Override
  public Packet passOn(Frame frame) {
    Message message = (Message) frame.packet();
    Arc link = new Arc(frame.sender(), position.self());
    return message.kind().broadcast()
        ? new Message(
            message.kind(),
            message.query(),
            message.metric().map(path -> weights.extend(path, link)),
            List.of())
        : message.relayedBy(position.self());
  }

  /** Operator Forgeries: it claims to stand between the two ends, on a perfect path. */
  @Override
  public Packet forge(PacketKind kind, Query query) {
    return new Message(
        kind,
        query,
        Optional.of(weights.start()).filter(initial -> !local),
        kind.broadcast() ? List.of() : List.of(position.self()));
  }

  @Override
  public Packet edit(Packet packet, List<Edit> edits) {
    Message draft = (Message) packet;
    Query query = draft.query();
    Optional<BigDecimal> metric = draft.metric();
    List<NodeId> nodes = draft.nodes();
    for (Edit edit : edits) {
      if (edit.field().equals("metric")) {
        if (local) {
          throw new BadValue("under 'timing local' no packet has a metric");
        }
        metric = Optional.of(weights.parse(edit.value()));
      } else if (edit.field().equals("nodes")) {
        if (draft.kind().broadcast()) {
          throw new BadValue("only a reply has nodes");
        }
        nodes = edit.nodes();
      } else {
        query = query.edited(edit);
      }
    }
    return new Message(draft.kind(), query, metric, nodes);
  }

  @Override
  public List<Edit> randomEdit(Packet packet, RandomGenerator random) {
    List<NodeId> nodes = ((Message) packet).nodes();
    if (!nodes.isEmpty() && random.nextInt(4) == 0) {
      return List.of(Edit.of("nodes", nodes.stream().skip(1).toArray()));
    }
    return List.of(
        local || random.nextInt(4) == 0
            ? packet.query().randomEdit(random)
            : Edit.of(
                "metric",
                Dimension.NUMBER.print(valuesHeard.get(random.nextInt(valuesHeard.size())))));
  }

  @Override
  public NodeId nextHop(Packet packet) {
    return precursors.getOrDefault(packet.query(), packet.query().source());
  }

  @Override
  public Optional<NodeId> forward(Node.Label label) {
    return ((Message) label).nextAfter(position.self());
  }
}
