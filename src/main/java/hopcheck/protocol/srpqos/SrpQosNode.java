package hopcheck.protocol.srpqos;

import hopcheck.crypto.Hmac;
import hopcheck.crypto.Keyring;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Effect;
import hopcheck.node.Guard;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RelayedRequests;
import hopcheck.node.RelayedRequests.Copy;
import hopcheck.node.SourceRouteNode;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A correct node, section IV. Its methods have the names of the operators in
 * spec/protocols/SrpQos.tla. A chain of {@code require} stops at the first check that fails, and
 * rejects the packet by that name.
 */
public final class SrpQosNode implements SourceRouteNode<Message> {
  /**
   * Operator Slot: the requests among which a node holds only the best. A query has one slot, or
   * one for each neighbour.
   */
  private record Slot(Query query, Optional<NodeId> from) {}

  /** The best request so far in a slot. */
  private record Held(NodeId from, Message request, BigDecimal cost) {}

  private record HeldClaim(NodeId from, Claim request) {}

  private record State(Set<Copy<Claim>> relayed, Set<Claim> accepted, Set<HeldClaim> held) {}

  private final NodeId self;
  private final Parameters parameters;
  private final Checks checks;
  private final Keyring keys;
  private final RelayedRequests<Claim> relayed = new RelayedRequests<>();
  private final Set<Claim> accepted = new HashSet<>();
  private final Map<Slot, Held> held = new HashMap<>();
  private long lastQuery;

  public SrpQosNode(NodeId self, Parameters parameters, Checks checks, Keyring keys) {
    this.self = self;
    this.parameters = parameters;
    this.checks = checks;
    this.keys = keys;
  }

  /** A new query replaces this source's earlier one for the same destination. */
  @Override
  public List<Effect<Message>> discover(NodeId target) {
    Claim claim = new Claim(new Query(self, target, ++lastQuery), List.of(), List.of());
    relayed.forgetEarlier(claim.query());
    relayed.add(claim, self);
    return List.of(
        Effect.broadcast(Message.authenticated(PacketKind.REQUEST, claim, keyWith(target))));
  }

  @Override
  public List<Effect<Message>> receive(NodeId sender, Message packet) {
    return packet.isRequest()
        ? receiveRequest(sender, packet)
        : List.of(receiveReply(sender, packet));
  }

  private List<Effect<Message>> receiveRequest(NodeId sender, Message rreq) {
    boolean listed = overhear(sender, rreq);
    boolean waits = parameters.ordering().isPresent();
    Effect<Message> effect =
        previouslySeen(sender, rreq.claim())
            ? Effect.ignore()
            : requestVerdict(sender, rreq)
                .then(() -> waits ? hold(sender, rreq) : passOn(sender, rreq));
    return listed ? List.of(Effect.note(Effect.Change.FORWARD_LIST), effect) : List.of(effect);
  }

  /** A relay adds itself and its metric, and broadcasts the request. The destination answers it. */
  private Effect<Message> passOn(NodeId sender, Message rreq) {
    Claim claim = rreq.claim();
    Message extended = rreq.with(extended(claim, sender));
    remember(extended, sender);
    if (!self.equals(claim.target())) {
      return Effect.broadcast(extended);
    }
    Claim answer = claim.answered(parameters.measurements().byReceiver(sender, self));
    return Effect.unicast(
        claim.lastNode(), Message.authenticated(PacketKind.REPLY, answer, keyWith(claim.source())));
  }

  private Effect<Message> receiveReply(NodeId sender, Message rrep) {
    Claim claim = rrep.claim();
    boolean atSource = self.equals(claim.source());
    return replyVerdict(sender, rrep)
        .then(() -> atSource ? accept(rrep) : Effect.unicast(claim.predecessorOf(self), rrep));
  }

  private Effect<Message> accept(Message rrep) {
    return accepted.add(rrep.claim()) ? Effect.accept(rrep, rrep.claim()) : Effect.ignore();
  }

  /**
   * Footnote 4 limits the copies that a relay takes. The destination takes one from each neighbour.
   */
  private boolean previouslySeen(NodeId sender, Claim claim) {
    List<Copy<Claim>> copies = relayed.of(claim.query());
    if (self.equals(claim.source()) || copies.isEmpty()) {
      return self.equals(claim.source());
    }
    List<Claim> fromSender =
        copies.stream().filter(copy -> copy.from().equals(sender)).map(Copy::claim).toList();
    if (self.equals(claim.target())) {
      return !fromSender.isEmpty();
    }
    int taken = parameters.copies().perNeighbour() ? fromSender.size() : copies.size();
    return taken >= parameters.copies().limit() || fromSender.contains(extended(claim, sender));
  }

  /**
   * The sender joins a copy's ForwardList if it has added just itself and one metric, which by the
   * paper's appendix must be within epsilon of this node's measurement.
   */
  @Override
  public boolean overhear(NodeId sender, Message rreq) {
    List<Long> metrics = rreq.claim().metrics();
    int last = metrics.size() - 1;
    return last >= 0
        && relayed.overhear(
            sender,
            rreq.query(),
            copy ->
                rreq.claim().equals(copy.extended(sender, metrics.get(last)))
                    && (!checks.isOn(Check.EPSILON) || agrees(metrics, last, sender)));
  }

  @Override
  public Checks requestVerdict(NodeId sender, Message rreq) {
    Claim claim = rreq.claim();
    boolean atTarget = self.equals(claim.target());
    return checks
        .require(Check.PRECURSOR, () -> claim.lastNode().equals(sender))
        .require(Check.DUPLICATES, () -> claim.isDistinctWith(self))
        .require(Check.LIST_LENGTHS, () -> claim.metrics().size() == claim.nodes().size())
        .require(Check.REQUEST_MAC, () -> !atTarget || rreq.isAuthentic(keyWith(claim.source())));
  }

  /**
   * A copy vouches for a reply if the sender was overheard relaying it. The destination never
   * relays, so every copy vouches for its replies. The paper tests epsilon only on the link to the
   * destination, and the hardened variant on the link to any successor.
   */
  @Override
  public Checks replyVerdict(NodeId sender, Message rrep) {
    Claim claim = rrep.claim();
    int links = claim.linksBefore(self); // Negative if this node is off the route.
    boolean atSource = self.equals(claim.source());
    boolean fromTarget = sender.equals(claim.target());
    boolean anyCopyVouches = fromTarget || !checks.isOn(Check.FORWARD_LIST);
    List<Copy<Claim>> copies = relayed.of(claim.query());
    List<Claim> vouching =
        copies.stream()
            .filter(copy -> anyCopyVouches || copy.forwardList().contains(sender))
            .map(Copy::claim)
            .toList();
    boolean testsEpsilon =
        parameters.hardened() || (links >= 0 && claim.successorOf(self).equals(claim.target()));
    return checks
        .require(Guard.OFF_ROUTE, () -> claim.includes(self))
        .require(Guard.STALE_QUERY, () -> !atSource || !copies.isEmpty())
        .require(Check.SUCCESSOR, () -> claim.successorOf(self).equals(sender))
        .require(Check.FORWARD_LIST, () -> fromTarget || !vouching.isEmpty())
        .require(
            Check.EPSILON,
            () -> !testsEpsilon || agrees(claim.metrics(), links, claim.successorOf(self)))
        .require(
            Check.PREFIX,
            () -> vouching.stream().anyMatch(copy -> samePrefix(copy, claim.prefix(links))))
        .require(Check.REPLY_MAC, () -> !atSource || rrep.isAuthentic(keyWith(claim.target())));
  }

  /**
   * Whether an entry of the list is within epsilon of what this node measures on its link to a
   * neighbour.
   */
  private boolean agrees(List<Long> metrics, int index, NodeId neighbour) {
    long measured = parameters.measurements().bySender(self, neighbour);
    // The entry comes off the wire, so arithmetic on it could overflow.
    return index < metrics.size()
        && metrics.get(index) > measured - parameters.epsilon()
        && metrics.get(index) < measured + parameters.epsilon();
  }

  /** The paper compares one aggregate. The hardened variant compares the path and every metric. */
  private boolean samePrefix(Claim copy, Claim prefix) {
    Aggregate aggregate = parameters.aggregate();
    return parameters.hardened()
        ? copy.equals(prefix)
        : aggregate.of(copy.metrics()).equals(aggregate.of(prefix.metrics()));
  }

  /** The request with this node, and what it measures on the link from the sender. */
  private Claim extended(Claim request, NodeId sender) {
    return request.extended(self, parameters.measurements().byReceiver(sender, self));
  }

  /**
   * Action Hold in spec/protocols/SrpQos.tla: keeps the request if it is the best so far, and sets
   * a timer.
   */
  private Effect<Message> hold(NodeId sender, Message rreq) {
    Ordering ordering = parameters.ordering().orElseThrow();
    Claim extended = extended(rreq.claim(), sender);
    boolean perNeighbour = self.equals(extended.target()) || parameters.copies().perNeighbour();
    Slot slot = new Slot(rreq.query(), perNeighbour ? Optional.of(sender) : Optional.empty());
    Held offer = new Held(sender, rreq, ordering.cost(extended.metrics()));
    Held best = held.get(slot);
    if (best != null && best.cost().compareTo(offer.cost()) <= 0) {
      return Effect.ignore();
    }
    held.put(slot, offer);
    Optional<Arc> since =
        ordering.timing() == Ordering.Timing.GLOBAL
            ? Optional.of(rreq.query().ends())
            : Optional.empty();
    return new Effect.SetTimer<>(
        slot, ordering.delay(rreq.claim(), extended), since, () -> wake(slot));
  }

  /**
   * Action Wake in spec/protocols/SrpQos.tla. The slot is empty if an adversary that runs this code
   * has not waited.
   */
  private List<Effect<Message>> wake(Slot slot) {
    Held best = held.remove(slot);
    return best == null ? List.of() : List.of(passOn(best.from(), best.request()));
  }

  @Override
  public void remember(Message rreq, NodeId from) {
    relayed.add(rreq.claim(), from);
  }

  @Override
  public long tableEntries() {
    return (long) relayed.all().size() + accepted.size();
  }

  @Override
  public Record state() {
    return new State(
        relayed.all(),
        accepted,
        held.values().stream()
            .map(best -> new HeldClaim(best.from(), best.request().claim()))
            .collect(Collectors.toSet()));
  }

  private Hmac keyWith(NodeId peer) {
    return keys.sharedWith(peer.text());
  }
}
