package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;
import static hopcheck.node.PacketKind.REPLY;

import hopcheck.formula.Formula;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.smt.Queries.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Module Discovery: the base of the model of each protocol that floods a request and returns a
 * reply. A subclass supplies the packets, the checks and the properties. {@link Actions} turns
 * those into facts about all runs, and {@link Copies} says what a node remembers.
 *
 * @param <P> the protocol's packets
 */
abstract class Discovery<P extends Discovery.Packet<P>> extends Runs<P> {
  /** A packet whose fields are terms. */
  interface Packet<P> {
    /** The query that the packet belongs to, as its index in {@link Queries}. */
    Formula query();

    Formula is(P other);
  }

  /** A packet with its addressee. */
  record Unicast<P>(Formula to, P packet) {}

  final Value setting;
  final Set<String> without;
  final Queries queries;

  /** The definitions of the function symbols that the conjectures use. */
  final List<Formula> definitions = new ArrayList<>();

  final Copies<P> copies = new Copies<>(this);
  final Actions<P> actions;

  Discovery(Instance instance) {
    super(instance);
    setting = Instance.specification(instance.scenario()).settings();
    without =
        setting.get("without").elements().stream().map(Value::toString).collect(Collectors.toSet());
    queries = new Queries(instance.scenario().events(), instance.madeUpQuery(), names, links);
    actions = new Actions<>(this);
  }

  // What each protocol supplies.

  abstract P unknownPacket(String name, PacketKind kind, Formula query);

  /** How many requests of one query a correct relay can send. */
  int mostRequests() {
    return 1;
  }

  /** The request with which source v starts a discovery. */
  abstract P firstRequest(NodeId v, Query query, Formula time);

  /**
   * Operator PreviouslySeen: the node ignores a request as a duplicate. A source ignores its own
   * query, a relay takes one copy, and the target takes one copy from each neighbour.
   */
  Formula previouslySeen(Reception<P> rreq) {
    Formula relays = not(isTarget(rreq.node, rreq.packet()));
    return or(
        isSource(rreq.node, rreq.packet()),
        copies.anyMatch(rreq, copy -> or(relays, copy.from.is(rreq.sender()))));
  }

  abstract Checks requestVerdict(Reception<P> rreq);

  abstract Checks replyVerdict(Reception<P> rrep);

  /** The request that a relay sends on. */
  abstract P extended(Reception<P> rreq);

  /** The target's reply to a request, supposing that it is sent as the given frame. */
  abstract Unicast<P> answer(Reception<P> rreq, Transmission<P> frame);

  /** The reply that a relay sends on. */
  abstract Unicast<P> passedOn(Reception<P> rrep);

  /** The adversary that sends this frame has the keys and the knowledge to make its packet. */
  abstract Formula canMake(Transmission<P> frame);

  /** The source ignores a valid reply, because it has accepted the same route before. */
  Formula isAcceptedAlready(Reception<P> rrep) {
    return FALSE;
  }

  /** Two requests of an adversary's are the same to its checks, so it remembers only the first. */
  Formula isSameCopy(P earlier, P later) {
    return earlier.is(later);
  }

  /**
   * Candidate invariants: guesses at what is true of every frame that is sent. {@link Induction}
   * keeps those that it can prove and drops the others, so a wrong guess does no harm.
   */
  abstract List<Function<Transmission<P>, Formula>> conjectures();

  @Override
  void build() {
    actions.build();
  }

  @Override
  Transmission<P> accepted() {
    return actions.accepted();
  }

  @Override
  Formula isFor(Arc ends) {
    return and(isSource(ends.from(), accepted().packet), isTarget(ends.to(), accepted().packet));
  }

  @Override
  public Formula acceptedEnd(boolean source) {
    Formula query = accepted().packet.query();
    return source ? queries.source(query) : queries.target(query);
  }

  /** A link was up at some time between the query and the acceptance of the route. */
  Formula wasUp(Arc arc) {
    return queries.since(
        accepted().packet.query(), start -> links.upBetween(arc, start, accepted().time));
  }

  Checks checks() {
    return new Checks(without);
  }

  /** The condition of one check, or true if the scenario switches that check off. */
  Formula passes(String check, Formula condition) {
    return checks().require(check, condition).pass();
  }

  boolean isHardened() {
    return setting.get("variant").toString().equals("hardened");
  }

  /** How many replies a correct node can send for one query. */
  int mostReplies() {
    int byOneAdversary =
        adversaries.values().stream().mapToInt(m -> m.limit(REPLY)).max().orElse(0);
    return Math.max(2, byOneAdversary);
  }

  Formula isSource(NodeId v, P packet) {
    return queries.select(packet.query(), q -> q.source().is(names.of(v)));
  }

  Formula isTarget(NodeId v, P packet) {
    return queries.select(packet.query(), q -> q.target().is(names.of(v)));
  }

  /** The frame is a correct target's own reply, and not one that it passes on. */
  Formula answers(Transmission<P> frame) {
    return frame.isRequest() || !isCorrect(frame.node)
        ? FALSE
        : and(isTarget(frame.node, frame.packet), frame.isAnswer);
  }

  /** An adversary's own frame is, bit for bit, a frame of another node that it has heard. */
  Formula repeats(Transmission<P> own, Transmission<P> frame) {
    Formula known = and(not(own.sender.is(names.of(own.node))), heard(own.node, frame, own.time));
    return known == FALSE || !own.kind.equals(frame.kind)
        ? FALSE
        : and(
            known,
            own.sender.is(frame.sender),
            own.isRequest() ? TRUE : own.to.is(frame.to),
            own.packet.is(frame.packet));
  }
}
