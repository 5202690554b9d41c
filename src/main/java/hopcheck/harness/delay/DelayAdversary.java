package hopcheck.harness.delay;

import hopcheck.harness.AdversaryMoves;
import hopcheck.harness.Edit;
import hopcheck.harness.Frame;
import hopcheck.harness.Position;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.protocol.delay.Message;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** An adversary against delay-ordered discovery. No packet is authenticated, so it can send any. */
final class DelayAdversary implements AdversaryMoves<Message> {
  private final Position position;
  private final DelaySchema schema;

  /** For each query, the first neighbour or colluder that the adversary heard a request from. */
  private final Map<Query, NodeId> precursors = new HashMap<>();

  private final List<BigDecimal> valuesHeard = new ArrayList<>();

  DelayAdversary(Position position, DelaySchema schema) {
    this.position = position;
    this.schema = schema;
    valuesHeard.add(schema.weights().initial());
  }

  @Override
  public void learn(Frame<Message> frame) {
    frame.packet().metric().ifPresent(valuesHeard::add);
    if (frame.packet().isRequest() && position.contacts().contains(frame.sender())) {
      precursors.putIfAbsent(frame.packet().query(), frame.sender());
    }
  }

  /** Relays a packet as a correct node would: TLA+ operator PassedOn. */
  @Override
  public Message passOn(Frame<Message> frame, NodeId name) {
    Message packet = frame.packet();
    BigDecimal weight = schema.weights().of(frame.sender(), position.self());
    return packet.isRequest()
        ? new Message(
            packet.kind(),
            packet.query(),
            packet.metric().map(path -> schema.weights().met(path, weight)),
            List.of())
        : packet.relayedBy(position.self());
  }

  /** The forgery claims a perfect path with the adversary as its only relay: TLA+ Forgeries. */
  @Override
  public Message forge(PacketKind kind, Query query) {
    Optional<BigDecimal> metric =
        schema.local() ? Optional.empty() : Optional.of(schema.weights().initial());
    return new Message(
        kind, query, metric, kind.broadcast() ? List.of() : List.of(position.self()));
  }

  @Override
  public Message edit(Message packet, List<Edit> edits) {
    Value.Fields wanted =
        schema.apply(schema.describe(Frame.broadcast(position.self(), packet)), edits);
    Optional<BigDecimal> metric =
        Edit.find(edits, "metric").map(edit -> schema.parse(edit.value())).or(packet::metric);
    return new Message(
        packet.kind(),
        wanted.query(),
        metric,
        packet.isRequest() ? List.of() : wanted.get("nodes").nodes());
  }

  /** It cuts a reply's first relay, changes the query, or claims a metric that it has heard. */
  @Override
  public List<Edit> randomEdit(Message packet, RandomGenerator random) {
    if (!packet.nodes().isEmpty() && random.nextInt(4) == 0) {
      return List.of(Edit.of("nodes", packet.nodes().stream().skip(1).toArray()));
    }
    return List.of(
        schema.local() || random.nextInt(4) == 0
            ? Edit.ofNearbyQuery(packet.query(), random)
            : Edit.of(
                "metric", DelaySchema.name(valuesHeard.get(random.nextInt(valuesHeard.size())))));
  }

  @Override
  public NodeId nextHop(Message packet, NodeId name) {
    return precursors.getOrDefault(packet.query(), packet.query().source());
  }
}
