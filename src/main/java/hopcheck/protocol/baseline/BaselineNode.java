package hopcheck.protocol.baseline;

import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Effect;
import hopcheck.node.Guard;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A correct node. It keeps one route for each query, and only the destination answers. */
public final class BaselineNode implements Node<Message> {
  /** Data is routed by its query alone. */
  public record Destination(Query query) implements Label {}

  private record Entry(NodeId successor, int sequence, int count) {}

  /** A trace shows nothing of a baseline's state, as there is no model to compare it with. */
  private record State() {}

  private final NodeId self;
  private final Rules rules;
  private final Keyring keys;
  private final Map<Query, NodeId> precursors = new HashMap<>();
  private final Map<Query, Entry> routes = new HashMap<>();
  private final Map<NodeId, Query> latestQuery = new HashMap<>();
  private long queries;
  private int sequence;

  public BaselineNode(NodeId self, Rules rules, Keyring keys) {
    this.self = self;
    this.rules = rules;
    this.keys = keys;
  }

  @Override
  public List<Effect<Message>> discover(NodeId target) {
    Query query = new Query(self, target, ++queries);
    precursors.put(query, self);
    latestQuery.put(target, query);
    return List.of(
        Effect.broadcast(rules.originate(PacketKind.REQUEST, query, ++sequence, self, keys)));
  }

  @Override
  public List<Effect<Message>> receive(NodeId sender, Message packet) {
    return List.of(
        packet.isRequest() ? receiveRequest(sender, packet) : receiveReply(sender, packet));
  }

  private Effect<Message> receiveRequest(NodeId sender, Message rreq) {
    Query query = rreq.query();
    if (self.equals(query.source()) || precursors.containsKey(query)) {
      return Effect.ignore();
    }
    return rules
        .verdict(sender, rreq, keys)
        .then(
            () -> {
              precursors.put(query, sender);
              return self.equals(query.target())
                  ? Effect.unicast(
                      sender, rules.originate(PacketKind.REPLY, query, ++sequence, self, keys))
                  : Effect.broadcast(rules.relay(rreq, self, keys));
            });
  }

  private Effect<Message> receiveReply(NodeId sender, Message rrep) {
    Query query = rrep.query();
    NodeId precursor = precursors.get(query);
    boolean atSource = self.equals(query.source());
    if (precursor == null
        || self.equals(query.target())
        || (atSource && !query.equals(latestQuery.get(query.target())))) {
      return Effect.reject(Guard.STALE_QUERY);
    }
    Entry known = routes.get(query);
    if (known != null && !isBetter(rrep, known)) {
      return Effect.ignore();
    }
    return rules
        .verdict(sender, rrep, keys)
        .then(
            () -> {
              routes.put(query, new Entry(sender, rrep.sequence(), rrep.count()));
              return atSource
                  ? Effect.accept(rrep, new Destination(query))
                  : Effect.unicast(precursor, rules.relay(rrep, self, keys));
            });
  }

  /** AODV prefers a newer route, and then a shorter one. ARAN keeps the first. */
  private boolean isBetter(Message rrep, Entry known) {
    return rules.scheme().counts()
        && (rrep.sequence() == known.sequence()
            ? rrep.count() < known.count()
            : rrep.sequence() > known.sequence());
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return Optional.ofNullable(routes.get(((Destination) label).query())).map(Entry::successor);
  }

  @Override
  public long tableEntries() {
    return (long) precursors.size() + routes.size();
  }

  @Override
  public Record state() {
    return new State();
  }
}
