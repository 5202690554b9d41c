package hopcheck.protocol.srpqos;

import hopcheck.network.NodeId;
import hopcheck.protocol.Cost;
import hopcheck.protocol.Effect;
import hopcheck.protocol.Frame;
import hopcheck.protocol.Node;
import hopcheck.protocol.Packet;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Query;
import hopcheck.protocol.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A correct node, section IV. The methods have the names of the actions in spec/SrpQos.tla. */
final class SrpQosNode implements Node {
  private final NodeId self;
  private final Checks checks;
  private final RelayedRequests relayed = new RelayedRequests();
  private final Set<Claim> accepted = new HashSet<>();
  private long lastQuery;

  SrpQosNode(Checks checks) {
    this.self = checks.self();
    this.checks = checks;
  }

  /** A new query replaces this source's earlier one for the same destination. */
  @Override
  public List<Effect> discover(NodeId target) {
    Claim claim = new Claim(new Query(self, target, ++lastQuery), List.of(), List.of());
    relayed.forget(self, target);
    relayed.add(claim, self);
    Message rreq = Message.authenticated(PacketKind.REQUEST, claim, checks.keyFor(target));
    return List.of(new Effect.Transmit(Frame.broadcast(self, rreq)));
  }

  @Override
  public List<Effect> receive(NodeId sender, Packet packet) {
    Message message = (Message) packet;
    if (!message.isRequest()) {
      return List.of(receiveReply(sender, message));
    }
    return relayed.overhear(sender, message.claim(), checks)
        ? List.of(new Effect.Remark("puts %s on its ForwardList"), receiveRequest(sender, message))
        : List.of(receiveRequest(sender, message));
  }

  private Effect receiveRequest(NodeId sender, Message rreq) {
    Claim claim = rreq.claim();
    if (previouslySeen(sender, claim)) {
      return new Effect.Ignore();
    }
    Optional<String> verdict = checks.requestVerdict(sender, rreq);
    if (verdict.isPresent()) {
      return new Effect.Reject(verdict.get());
    }
    long metric = checks.measure(sender);
    Claim extended = claim.extended(self, metric);
    relayed.add(extended, sender);
    if (!self.equals(claim.target())) {
      return new Effect.Transmit(Frame.broadcast(self, rreq.with(extended)));
    }
    Claim answer = new Claim(claim.query(), claim.nodes(), extended.metrics());
    Message rrep = Message.authenticated(PacketKind.REPLY, answer, checks.keyFor(claim.source()));
    return new Effect.Transmit(Frame.unicast(self, claim.lastNode(), rrep));
  }

  private Effect receiveReply(NodeId sender, Message rrep) {
    Claim claim = rrep.claim();
    Optional<String> verdict = checks.replyVerdict(sender, rrep, relayed.of(claim.query()));
    if (verdict.isPresent()) {
      return new Effect.Reject(verdict.get());
    } else if (self.equals(claim.source())) {
      return accepted.add(claim)
          ? new Effect.Accept(claim.target(), rrep, claim)
          : new Effect.Ignore();
    }
    return new Effect.Transmit(Frame.unicast(self, claim.predecessorOf(self), rrep));
  }

  /** Footnote 4. The destination takes one copy from each neighbour. */
  private boolean previouslySeen(NodeId sender, Claim claim) {
    List<RelayedRequests.Copy> fromSender = relayed.from(sender, claim.query());
    if (self.equals(claim.source())) {
      return true;
    } else if (self.equals(claim.target())) {
      return !fromSender.isEmpty();
    }
    Options.Copies copies = checks.options().copies();
    return (copies.perNeighbour() ? fromSender : relayed.of(claim.query())).size() >= copies.limit()
        || fromSender.stream()
            .anyMatch(copy -> copy.claim().equals(claim.extended(self, checks.measure(sender))));
  }

  @Override
  public Optional<NodeId> forward(Label label) {
    return ((Claim) label).nextFor(self);
  }

  @Override
  public Map<Cost, Long> costs() {
    return Cost.of(checks.keys(), relayed.size() + accepted.size());
  }

  @Override
  public Value.Fields state() {
    return Value.fields(
        Map.of("relayed", relayed.describe(), "accepted", Value.set(accepted, Claim::describe)));
  }
}
