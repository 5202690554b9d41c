package hopcheck.protocol.dvsrp;

import hopcheck.crypto.Bytes;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Effect;
import hopcheck.node.Guard;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A correct node, section III. A method that stands for an operator of spec/protocols/DvSrp.tla has
 * its name, or says which it is. A chain of {@code require} stops at the first check that fails,
 * and rejects the packet by that name.
 */
public final class DvSrpNode implements Node<Message> {
  /** What a data packet carries: the route identifier that the destination chose. */
  public record RouteLabel(Query query, Bytes routeId) implements Label {}

  /**
   * A row of the forwarding table.
   *
   * @param turn 1 for the first reply to this query from this successor, 2 for the second, and so
   *     on
   */
  private record Entry(Query query, Bytes id, NodeId successor, int turn) {}

  private record State(Set<Copy> relayed, Set<Entry> routes, Set<Origins.Chain> committed) {}

  private final NodeId self;
  private final Parameters parameters;
  private final Checks checks;
  private final Keyring keys;
  private final Originator originator;
  private final Origins origins;
  private final PacketChecks verdicts;

  /** A source or a relay has one copy of a query, and the destination one from each neighbour. */
  private final Map<Query, List<Copy>> relayed = new HashMap<>();

  private final Map<Query, List<Entry>> routes = new HashMap<>();
  private final Map<NodeId, Query> latestQuery = new HashMap<>();
  private long queries;

  public DvSrpNode(NodeId self, Parameters parameters, Checks checks, Keyring keys) {
    this.self = self;
    this.parameters = parameters;
    this.checks = checks;
    this.keys = keys;
    this.originator = new Originator(self, parameters, keys);
    this.origins = new Origins(parameters, keys);
    this.verdicts = new PacketChecks(self, parameters, checks, keys, origins::validate);
  }

  @Override
  public List<Effect<Message>> discover(NodeId target) {
    boolean commitmentDue = queries % parameters.commitEvery() == 0;
    Query query = new Query(self, target, ++queries);
    Message rreq =
        originator.originate(PacketKind.REQUEST, query, parameters.maxNodes(), self, commitmentDue);
    remember(new Copy(rreq, self, originator.serial()));
    latestQuery.put(target, query);
    return List.of(Effect.broadcast(rreq));
  }

  @Override
  public List<Effect<Message>> receive(NodeId sender, Message packet) {
    return packet.isRequest() ? receiveRequest(sender, packet) : receiveReply(sender, packet);
  }

  private List<Effect<Message>> receiveRequest(NodeId sender, Message rreq) {
    if (!previouslySeen(sender, rreq.query())) {
      Checks size = checks.require(Guard.MAX_NODES, () -> !verdicts.isOversize(rreq));
      return List.of(size.then(() -> takeRequest(sender, rreq)));
    }
    Optional<Effect.Change> listed =
        relayedCopy(rreq.query()).flatMap(copy -> copy.overhear(sender, rreq, keys.sha256()));
    return listed.isPresent()
        ? List.of(Effect.note(listed.get()), Effect.ignore())
        : List.of(Effect.ignore());
  }

  /** The rest of ReceiveRequest, for a request that is new and not too large to hash. */
  private Effect<Message> takeRequest(NodeId sender, Message rreq) {
    Bytes nextHash = verdicts.nextHash(rreq);
    return verdicts.requestVerdict(rreq, nextHash).then(() -> passOn(sender, rreq, nextHash));
  }

  /** A relay counts itself and broadcasts the request. The destination answers it. */
  private Effect<Message> passOn(NodeId sender, Message rreq, Bytes nextHash) {
    if (self.equals(rreq.query().target())) {
      return answer(sender, rreq);
    }
    Message advanced = rreq.advanced(self, nextHash);
    remember(new Copy(advanced, sender, 0));
    return Effect.broadcast(advanced);
  }

  /**
   * Replies to a request. The route's length is the request's count, plus 1 for the destination. A
   * signed request gets a signed reply.
   */
  private Effect<Message> answer(NodeId sender, Message rreq) {
    Message rrep =
        originator.originate(
            PacketKind.REPLY, rreq.query(), rreq.count() + 1, sender, rreq.header().hasSignature());
    remember(new Copy(rreq, sender, originator.serial()));
    return sendReply(sender, rrep);
  }

  private List<Effect<Message>> receiveReply(NodeId sender, Message encrypted) {
    Optional<Copy> copy = awaiting(encrypted.query());
    Effect<Message> effect =
        checks
            .require(Guard.STALE_QUERY, copy::isPresent)
            .require(Guard.MAX_NODES, () -> !verdicts.isOversize(encrypted))
            .then(() -> takeReply(sender, encrypted, copy.orElseThrow()));
    Query query = encrypted.query();
    return effect instanceof Effect.Transmit || effect instanceof Effect.Accept
        ? List.of(
            effect,
            new Effect.Tabled<>(query, query.target(), sender, OptionalInt.of(encrypted.count())))
        : List.of(effect);
  }

  /** The rest of ReceiveReply, for a reply that is awaited and not too large to hash. */
  private Effect<Message> takeReply(NodeId sender, Message encrypted, Copy copy) {
    Message rrep = encrypted.ciphered(keys.cipherWith(sender.text())::decrypt, parameters);
    Bytes nextHash = verdicts.nextHash(rrep);
    List<Entry> served = served(sender, rrep);
    return verdicts
        .replyVerdict(sender, rrep, nextHash, copy, served.size())
        .then(
            () -> {
              if (self.equals(rrep.query().source())) {
                return accept(sender, rrep, served);
              }
              retain(sender, rrep, served);
              return sendReply(copy.from(), rrep.advanced(self, nextHash));
            });
  }

  private Effect<Message> accept(NodeId sender, Message rrep, List<Entry> served) {
    if (served.stream().anyMatch(entry -> entry.id().equals(rrep.routeId()))) {
      return Effect.ignore();
    }
    retain(sender, rrep, served);
    return Effect.accept(rrep, new RouteLabel(rrep.query(), rrep.routeId()));
  }

  /** Adds the reply's route to the forwarding table. */
  private void retain(NodeId sender, Message rrep, List<Entry> served) {
    Entry entry = new Entry(rrep.query(), rrep.routeId(), sender, served.size() + 1);
    routes.computeIfAbsent(rrep.query(), query -> new ArrayList<>(1)).add(entry);
  }

  /** Section IV: only the next hop may read a reply's route identifier. */
  private Effect<Message> sendReply(NodeId to, Message rrep) {
    return Effect.unicast(to, rrep.ciphered(keys.cipherWith(to.text())::encrypt, parameters));
  }

  /**
   * Footnote 3: a relay takes one copy of a request, and the destination one from each neighbour.
   */
  private boolean previouslySeen(NodeId sender, Query query) {
    List<Copy> copies = relayed.get(query);
    if (copies == null || self.equals(query.source())) {
      return self.equals(query.source());
    }
    return !self.equals(query.target())
        || copies.stream().anyMatch(copy -> copy.from().equals(sender));
  }

  /** The copy that a reply can answer. A new query replaces its source's earlier one. */
  private Optional<Copy> awaiting(Query query) {
    return relayedCopy(query)
        .filter(
            copy -> !self.equals(query.source()) || query.equals(latestQuery.get(query.target())));
  }

  /** The request that this node has broadcast for a query. The destination has none. */
  private Optional<Copy> relayedCopy(Query query) {
    List<Copy> copies = relayed.get(query);
    return copies == null || self.equals(query.target())
        ? Optional.empty()
        : Optional.of(copies.get(0));
  }

  /** The routes that this neighbour's replies to the same query have made. */
  private List<Entry> served(NodeId sender, Message rrep) {
    List<Entry> entries = routes.get(rrep.query());
    return entries == null
        ? List.of()
        : entries.stream().filter(entry -> entry.successor().equals(sender)).toList();
  }

  private void remember(Copy copy) {
    relayed.computeIfAbsent(copy.query(), query -> new ArrayList<>(1)).add(copy);
  }

  /**
   * The next hop of a data packet, which the model leaves out. The first entry for an identifier
   * counts, so that a later reply cannot take a route over.
   */
  @Override
  public Optional<NodeId> forward(Label label) {
    RouteLabel route = (RouteLabel) label;
    return routes.getOrDefault(route.query(), List.of()).stream()
        .filter(entry -> entry.id().equals(route.routeId()))
        .map(Entry::successor)
        .findFirst();
  }

  @Override
  public long tableEntries() {
    return (long) all(relayed).size() + all(routes).size();
  }

  @Override
  public Record state() {
    return new State(all(relayed), all(routes), origins.committed());
  }

  private static <T> Set<T> all(Map<Query, List<T>> table) {
    return table.values().stream().flatMap(List::stream).collect(Collectors.toSet());
  }
}
