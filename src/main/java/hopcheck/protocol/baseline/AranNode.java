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
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A correct node of ARAN, as in spec/protocols/Aran.tla. For each query it keeps the route of the
 * first reply.
 */
public final class AranNode implements Node<Message> {
  /** Data is routed by the query that found its route. */
  public record ByQuery(Query query) implements Label {}

  private record Row(Query query, NodeId node) {}

  private record State(Set<Row> precursors, Set<Row> successors) {}

  private final NodeId self;
  private final Rules rules;
  private final Keyring keys;
  private final Map<Query, NodeId> precursors = new HashMap<>();
  private final Map<Query, NodeId> successors = new HashMap<>();
  private final Map<NodeId, Query> latestQuery = new HashMap<>();
  private long queries;
  private int sequence;

  public AranNode(NodeId self, Rules rules, Keyring keys) {
    this.self = self;
    this.rules = rules;
    this.keys = keys;
  }

  @Override
  public List<Effect<Message>> discover(NodeId target) {
    Query query = new Query(self, target, ++queries);
    precursors.put(query, self);
    latestQuery.put(target, query);
    return List.of(Effect.broadcast(originate(PacketKind.REQUEST, query)));
  }

  @Override
  public List<Effect<Message>> receive(NodeId sender, Message packet) {
    if (packet.isRequest()) {
      return List.of(receiveRequest(sender, packet));
    }
    Effect<Message> effect = receiveReply(sender, packet);
    return effect instanceof Effect.Transmit || effect instanceof Effect.Accept
        ? List.of(
            effect,
            new Effect.Tabled<>(packet.query(), packet.originator(), sender, OptionalInt.empty()))
        : List.of(effect);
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
                  ? Effect.unicast(sender, originate(PacketKind.REPLY, query))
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
    } else if (successors.containsKey(query)) {
      return Effect.ignore();
    }
    return rules
        .verdict(sender, rrep, keys)
        .then(
            () -> {
              successors.put(query, sender);
              return atSource
                  ? Effect.accept(rrep, new ByQuery(query))
                  : Effect.unicast(precursor, rules.relay(rrep, self, keys));
            });
  }

  private Message originate(PacketKind kind, Query query) {
    sequence++;
    return rules.originate(new Message.Header(kind, query, sequence, 0), sequence, self, keys);
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return Optional.ofNullable(successors.get(((ByQuery) label).query()));
  }

  @Override
  public long tableEntries() {
    return (long) precursors.size() + successors.size();
  }

  @Override
  public Record state() {
    return new State(rows(precursors), rows(successors));
  }

  private static Set<Row> rows(Map<Query, NodeId> table) {
    return table.entrySet().stream()
        .map(row -> new Row(row.getKey(), row.getValue()))
        .collect(Collectors.toSet());
  }
}
