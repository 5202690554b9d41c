package hopcheck.protocol.baseline;

import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Effect;
import hopcheck.node.Guard;
import hopcheck.node.Label;
import hopcheck.node.Node;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RouteTable;
import hopcheck.node.Wire;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A correct node of AODV or S-AODV, as in spec/protocols/Aodv.tla. It keeps one route for each
 * destination, and only the destination answers a request. Sections are those of RFC 3561, and "the
 * draft" is draft-guerrero-manet-saodv-06.
 */
public final class AodvNode implements Node<Message>, RouteTable {
  /** Data is routed by its destination alone. */
  public record Destination(NodeId target) implements Label {}

  /** Section 6.5: what tells one request from another. */
  private record RequestId(NodeId source, long number) {}

  private record Row(NodeId to, NodeId next, int hops, int sequence) {}

  private record State(int sequence, Set<Row> routes) {}

  /** Section 6.2: a row of the routing table. An invalid one still has its sequence number. */
  private static final class Entry {
    final NodeId nextHop;
    final int hops;
    int sequence;
    boolean valid = true;
    int secondsLeft = NEW_ROUTE_SECONDS;

    Entry(NodeId nextHop, Message packet) {
      this.nextHop = nextHop;
      this.hops = packet.count() + 1;
      this.sequence = packet.sequence();
    }
  }

  // Section 10's MY_ROUTE_TIMEOUT, ACTIVE_ROUTE_TIMEOUT, DELETE_PERIOD and PATH_DISCOVERY_TIME.
  // Time passes in whole seconds, so a route in use gets 1 more, to last at least 3.
  private static final int NEW_ROUTE_SECONDS = 6;
  private static final int ACTIVE_ROUTE_SECONDS = 3 + 1;
  private static final int DELETE_SECONDS = 15;
  private static final int REQUEST_SECONDS = 6;

  private final NodeId self;
  private final Rules rules;
  private final Keyring keys;
  private final boolean secure;
  private final Map<NodeId, Entry> routes = new HashMap<>();

  /** The requests that this node has processed, each with the seconds until it is forgotten. */
  private final Map<RequestId, Integer> seen = new HashMap<>();

  /** For each destination that it has asked for, whether it still waits for the reply. */
  private final Map<NodeId, Boolean> waiting = new HashMap<>();

  /** Whether the packet being handled has added or replaced an entry of the table. */
  private boolean updated;

  private long queries;
  private int packets;
  private int sequence;

  public AodvNode(NodeId self, Rules rules, Keyring keys) {
    this.self = self;
    this.rules = rules;
    this.keys = keys;
    this.secure = rules.scheme() == Scheme.S_AODV;
  }

  /**
   * Section 6.3. The RFC never asks while it has a route. A scenario can, and then this node asks
   * for a newer one than it has.
   */
  @Override
  public List<Effect<Message>> discover(NodeId target) {
    Optional<Duration> refine = rules.ordering().flatMap(DelayOrdering::refine);
    Query first = new Query(self, target, ++queries);
    if (refine.isEmpty()) {
      return List.of(ask(first));
    }
    Query second = new Query(self, target, ++queries);
    return List.of(
        ask(first),
        new Effect.SetTimer<>(second, refine.get(), Optional.empty(), () -> List.of(ask(second))));
  }

  private Effect<Message> ask(Query query) {
    NodeId target = query.target();
    Entry known = routes.get(target);
    int wanted = known == null ? 1 : Wire.plus(known.sequence, known.valid ? 1 : 0);
    sequence = Wire.plus(sequence, 1);
    waiting.put(target, true);
    return Effect.broadcast(originate(PacketKind.REQUEST, query, wanted));
  }

  @Override
  public List<Effect<Message>> receive(NodeId sender, Message packet) {
    return reportingEntry(sender, packet, () -> handle(sender, packet));
  }

  private List<Effect<Message>> reportingEntry(
      NodeId sender, Message packet, Supplier<List<Effect<Message>>> step) {
    updated = false;
    List<Effect<Message>> effects = step.get();
    return !updated
        ? effects
        : Stream.concat(
                effects.stream(),
                Stream.of(
                    new Effect.Tabled<Message>(
                        packet.query(),
                        packet.originator(),
                        sender,
                        OptionalInt.of(packet.count() + 1))))
            .toList();
  }

  private List<Effect<Message>> handle(NodeId sender, Message packet) {
    Query query = packet.query();
    if (packet.isRequest()) {
      boolean old = self.equals(query.source()) || seen.containsKey(idOf(query));
      return List.of(
          old
              ? Effect.ignore()
              : rules.verdict(sender, packet, keys).then(() -> holdOrTake(sender, packet)));
    }
    Entry known = routes.get(query.target());
    Optional<String> failure =
        Checks.GUARDS_ONLY
            .require(Guard.STALE_QUERY, () -> !self.equals(query.target()))
            .require(Guard.SEQUENCE, () -> known == null || packet.sequence() >= known.sequence)
            .failure()
            .or(() -> rules.verdict(sender, packet, keys).failure());
    if (failure.isPresent()) {
      return List.of(new Effect.Reject<>(failure.get()));
    }
    return self.equals(query.source()) ? accept(sender, packet) : relayReply(sender, packet);
  }

  /** Processes a request now or, under delay ordering, the copy whose timer expires first. */
  private Effect<Message> holdOrTake(NodeId sender, Message rreq) {
    Optional<DelayOrdering> ordering =
        rules.ordering().filter(its -> its.holds(self, rreq.query()));
    return ordering.isEmpty()
        ? takeRequest(sender, rreq)
        : new Effect.SetTimer<>(
            rreq.query(),
            ordering.get().waits().apply(new Arc(sender, self)),
            Optional.empty(),
            () ->
                seen.containsKey(idOf(rreq.query()))
                    ? List.of()
                    : reportingEntry(sender, rreq, () -> List.of(takeRequest(sender, rreq))));
  }

  /** Section 6.5: a request makes a route back to its source, by which the reply will go. */
  private Effect<Message> takeRequest(NodeId sender, Message rreq) {
    Query query = rreq.query();
    seen.put(idOf(query), REQUEST_SECONDS);
    update(sender, rreq);
    if (self.equals(query.target())) {
      // In S-AODV a relay cannot raise the request's number when its own broken route has a higher
      // one (the draft, 12). That is at most 1 above this node's, so each reply adds 1.
      int lowest = Wire.plus(sequence, secure ? 1 : 0);
      sequence = Math.max(lowest, rules.sequenceRule().answer(sequence, rreq.wanted()));
      return nextHop(query.source())
          .map(back -> Effect.unicast(back, originate(PacketKind.REPLY, query, 0)))
          .orElseGet(() -> Effect.reject(Guard.SEQUENCE));
    }
    // A relay raises the wanted number to the one it knows, except in S-AODV, which signs it.
    Entry known = secure ? null : routes.get(query.target());
    Message relayed = rules.relay(rreq, self, keys);
    return Effect.broadcast(
        known == null ? relayed : relayed.wanting(Math.max(rreq.wanted(), known.sequence)));
  }

  /**
   * Section 6.7. The RFC passes a reply on only if it has improved the table, as a relay with a
   * good route would have answered the request itself. Here none does, so the reply must go on.
   */
  private List<Effect<Message>> relayReply(NodeId sender, Message rrep) {
    update(sender, rrep);
    return nextHop(rrep.query().source())
        .map(back -> List.of(Effect.unicast(back, rules.relay(rrep, self, keys))))
        .orElse(List.of());
  }

  /** A reply that is only as good as the route in the table still ends the wait for one. */
  private List<Effect<Message>> accept(NodeId sender, Message rrep) {
    NodeId target = rrep.query().target();
    if (!update(sender, rrep)) {
      Entry known = Objects.requireNonNull(routes.get(target));
      if (!waiting.getOrDefault(target, false) || rrep.count() + 1 > known.hops) {
        return List.of(Effect.ignore());
      }
      enter(sender, rrep);
    }
    boolean hasAsked = waiting.replace(target, false) != null;
    return hasAsked ? List.of(Effect.accept(rrep, new Destination(target))) : List.of();
  }

  /**
   * Section 6.2: routes to the packet's originator through its sender, if that route is newer than
   * the route in the table, or as new and shorter. Returns whether it is.
   */
  private boolean update(NodeId sender, Message packet) {
    Entry known = routes.get(packet.originator());
    boolean better =
        known == null
            || packet.sequence() > known.sequence
            || (packet.sequence() == known.sequence
                && (!known.valid || packet.count() + 1 < known.hops));
    if (better) {
      enter(sender, packet);
    }
    return better;
  }

  private void enter(NodeId sender, Message packet) {
    routes.put(packet.originator(), new Entry(sender, packet));
    updated = true;
  }

  private Message originate(PacketKind kind, Query query, int wanted) {
    return rules.originate(
        new Message.Header(kind, query, sequence, wanted), ++packets, self, keys);
  }

  /** Using a route keeps it alive. */
  private Optional<NodeId> nextHop(NodeId target) {
    Entry entry = routes.get(target);
    if (entry == null || !entry.valid) {
      return Optional.empty();
    }
    entry.secondsLeft = Math.max(entry.secondsLeft, ACTIVE_ROUTE_SECONDS);
    return Optional.of(entry.nextHop);
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return nextHop(((Destination) label).target());
  }

  @Override
  public Optional<Label> routeTo(NodeId target) {
    return nextHop(target).map(next -> new Destination(target));
  }

  /** The draft, 11.1: S-AODV ignores an error whose sequence number is below the route's. */
  @Override
  public boolean ignoresError(NodeId target, int reported) {
    Entry entry = routes.get(target);
    return secure && entry != null && reported != 0 && reported < entry.sequence;
  }

  /**
   * Sections 6.1 and 6.11: the number goes up, so that only a newer route can take the broken one's
   * place. In S-AODV no route error changes it, as the destination has not signed that.
   */
  @Override
  public int invalidate(NodeId target, OptionalInt reported) {
    Entry entry = routes.get(target);
    if (entry != null && entry.valid) {
      if (!secure || reported.isEmpty()) {
        entry.sequence = Math.max(Wire.plus(entry.sequence, 1), reported.orElse(0));
      }
      entry.valid = false;
      entry.secondsLeft = DELETE_SECONDS;
    }
    return entry == null ? 0 : entry.sequence;
  }

  @Override
  public void age() {
    routes.values().removeIf(entry -> --entry.secondsLeft == 0 && !entry.valid);
    routes.forEach(
        (target, entry) -> {
          if (entry.secondsLeft == 0) {
            invalidate(target, OptionalInt.empty());
          }
        });
    seen.replaceAll((request, seconds) -> seconds - 1);
    seen.values().removeIf(seconds -> seconds == 0);
  }

  private static RequestId idOf(Query query) {
    return new RequestId(query.source(), query.number());
  }

  @Override
  public long tableEntries() {
    return (long) seen.size() + routes.size();
  }

  @Override
  public Record state() {
    return new State(
        sequence,
        routes.entrySet().stream()
            .map(
                row ->
                    new Row(
                        row.getKey(),
                        row.getValue().nextHop,
                        row.getValue().hops,
                        row.getValue().sequence))
            .collect(Collectors.toSet()));
  }
}
