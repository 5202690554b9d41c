package hopcheck.protocol.srp;

import hopcheck.crypto.Hmac;
import hopcheck.crypto.Keyring;
import hopcheck.network.NodeId;
import hopcheck.node.Checks;
import hopcheck.node.Effect;
import hopcheck.node.Guard;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.node.RelayedRequests;
import hopcheck.node.RelayedRequests.Copy;
import hopcheck.node.SourceRouteNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A correct node of plain SRP. A method that stands for an operator of spec/protocols/Srp.tla has
 * its name.
 */
public final class SrpNode implements SourceRouteNode<Message> {
  private record State(Set<Copy<Claim>> relayed, Set<Claim> accepted) {}

  private final NodeId self;
  private final Checks checks;
  private final Keyring keys;
  private final RelayedRequests<Claim> relayed = new RelayedRequests<>();
  private final Set<Claim> accepted = new HashSet<>();
  private long lastQuery;

  public SrpNode(NodeId self, Checks checks, Keyring keys) {
    this.self = self;
    this.checks = checks;
    this.keys = keys;
  }

  /** A new query replaces this source's earlier one for the same destination. */
  @Override
  public List<Effect<Message>> discover(NodeId target) {
    Claim claim = new Claim(new Query(self, target, ++lastQuery), List.of());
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
    Effect<Message> effect =
        previouslySeen(sender, rreq.claim())
            ? Effect.ignore()
            : requestVerdict(sender, rreq).then(() -> passOn(sender, rreq));
    return listed ? List.of(Effect.note(Effect.Change.FORWARD_LIST), effect) : List.of(effect);
  }

  /** A relay adds itself and broadcasts the request. The destination answers it. */
  private Effect<Message> passOn(NodeId sender, Message rreq) {
    Claim claim = rreq.claim();
    Message extended = rreq.with(claim.extended(self));
    remember(extended, sender);
    return self.equals(claim.target())
        ? Effect.unicast(
            claim.lastNode(),
            Message.authenticated(PacketKind.REPLY, claim, keyWith(claim.source())))
        : Effect.broadcast(extended);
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

  /** A relay takes one copy of a request, and the destination one from each neighbour. */
  private boolean previouslySeen(NodeId sender, Claim claim) {
    return self.equals(claim.source())
        || relayed.of(claim.query()).stream()
            .anyMatch(copy -> !self.equals(claim.target()) || copy.from().equals(sender));
  }

  @Override
  public boolean overhear(NodeId sender, Message rreq) {
    return relayed.overhear(
        sender, rreq.query(), copy -> rreq.claim().equals(copy.extended(sender)));
  }

  @Override
  public Checks requestVerdict(NodeId sender, Message rreq) {
    Claim claim = rreq.claim();
    boolean atTarget = self.equals(claim.target());
    return checks
        .require(Check.PRECURSOR, () -> claim.lastNode().equals(sender))
        .require(Check.DUPLICATES, () -> claim.isDistinctWith(self))
        .require(Check.REQUEST_MAC, () -> !atTarget || rreq.isAuthentic(keyWith(claim.source())));
  }

  /** The destination never relays a request, so it needs no place on a ForwardList. */
  @Override
  public Checks replyVerdict(NodeId sender, Message rrep) {
    Claim claim = rrep.claim();
    boolean atSource = self.equals(claim.source());
    List<Copy<Claim>> copies = relayed.of(claim.query());
    boolean forwarded = copies.stream().anyMatch(copy -> copy.forwardList().contains(sender));
    return checks
        .require(Guard.OFF_ROUTE, () -> claim.includes(self))
        .require(Guard.STALE_QUERY, () -> !atSource || !copies.isEmpty())
        .require(Check.SUCCESSOR, () -> claim.successorOf(self).equals(sender))
        .require(Check.FORWARD_LIST, () -> forwarded || sender.equals(claim.target()))
        .require(Check.REPLY_MAC, () -> !atSource || rrep.isAuthentic(keyWith(claim.target())));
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
    return new State(relayed.all(), accepted);
  }

  private Hmac keyWith(NodeId peer) {
    return keys.sharedWith(peer.text());
  }
}
