package hopcheck.smt;

import static hopcheck.protocol.PacketKind.REPLY;
import static hopcheck.smt.Term.FALSE;
import static hopcheck.smt.Term.TRUE;
import static hopcheck.smt.Term.and;
import static hopcheck.smt.Term.not;
import static hopcheck.smt.Term.or;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Route;
import hopcheck.protocol.Value;
import hopcheck.smt.Queries.Query;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Module Discovery: what the protocols that flood a request and return a reply share. Each node
 * gets a fixed number of transmissions. A correct node uses one exactly when a frame makes it send,
 * and an adversary whenever it likes, for any packet that it can make.
 *
 * @param <P> the protocol's packets
 */
abstract class Discovery<P extends Discovery.Packet<P>> extends Radio<P> {
  /** A packet whose fields are terms. */
  interface Packet<P> {
    /** Its place in {@link Queries}. */
    Term query();

    Term is(P other);
  }

  record Unicast<P>(Term to, P packet) {}

  final Value setting;
  final Set<String> without;
  final Queries queries;

  /** What the function symbols in the conjectures stand for. */
  final List<Term> definitions = new ArrayList<>();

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

  abstract P unknownPacket(String name, PacketKind kind, Term query);

  /** What the formula leaves out, in words. */
  abstract List<String> bounds();

  /** How many requests of one query a correct relay can send. */
  int mostRequests() {
    return 1;
  }

  /** The packet of action Discover. */
  abstract P firstRequest(NodeId v, Query query, Term time);

  /**
   * Operator PreviouslySeen: the node ignores a request as a duplicate. A source ignores its own
   * query, a relay takes one copy, and the target takes one copy from each neighbour.
   */
  Term previouslySeen(Reception<P> rreq) {
    Term relays = not(isTarget(rreq.node, rreq.packet()));
    return or(
        isSource(rreq.node, rreq.packet()),
        copies.anyMatch(rreq, copy -> or(relays, copy.from.is(rreq.sender()))));
  }

  abstract Checks requestVerdict(Reception<P> rreq);

  abstract Checks replyVerdict(Reception<P> rrep);

  /** What a relay makes of a request. */
  abstract P extended(Reception<P> rreq);

  /** The target's answer to a request, if it sends that as the given frame. */
  abstract Unicast<P> answer(Reception<P> rreq, Transmission<P> frame);

  /** What a relay makes of a reply. */
  abstract Unicast<P> passedOn(Reception<P> rrep);

  /** An adversary has what it takes to make its frame's packet. */
  abstract Term canMake(Transmission<P> frame);

  /** For each property, that the accepted route violates it. */
  abstract Map<String, Term> violations();

  /** The accepted route is this one, for which a source took that packet of the TLA+ model. */
  abstract Term accepts(Route route, Value packet);

  /** A frame's packet as the TLA+ model has it. */
  abstract Value.Fields describe(Transmission<P> frame, Solution solution);

  /** What makes an adversary's packet easy to read, the most important first. */
  abstract List<Term> preferences(Transmission<P> frame);

  /** If not, the formula's only integers are times. */
  boolean hasMetrics() {
    return false;
  }

  /** An adversary's packet is one that the steps of a scenario can spell out. */
  Term isExpressible(Transmission<P> frame) {
    return TRUE;
  }

  /** The source ignores a reply that passes its checks, as one that it has taken before. */
  Term isAcceptedAlready(Reception<P> rrep) {
    return FALSE;
  }

  /** An adversary remembers no second request that is the same to its checks. */
  Term isSameCopy(P earlier, P later) {
    return earlier.is(later);
  }

  /** The accepted route is one to which some property does not apply. */
  Term isExempt() {
    return FALSE;
  }

  /**
   * Guesses at what is true of every frame that is sent. Those that the solver can prove spare it
   * the search of all paths, and the others are dropped, so a wrong guess does no harm.
   */
  abstract List<Function<Transmission<P>, Term>> conjectures();

  /** Facts that were too many to state beforehand, and that a solution goes against. */
  List<Term> refinements(Solution solution) {
    return List.of();
  }

  /** Adds the facts that describe every run. */
  void build() {
    actions.build();
  }

  /** The reply that the properties judge, with the time at which its source takes it. */
  Transmission<P> accepted() {
    return actions.accepted();
  }

  /** The accepted route is between these two ends. */
  Term isFor(Arc ends) {
    return and(isSource(ends.from(), accepted().packet), isTarget(ends.to(), accepted().packet));
  }

  /** A link was up at some time from the accepted route's query to its acceptance. */
  Term wasUp(Arc arc) {
    return queries.since(
        accepted().packet.query(), start -> links.upBetween(arc, start, accepted().time));
  }

  /** None of these nodes sends a second request or a second reply, apart from its own queries. */
  Term sendsOnce(Predicate<NodeId> among) {
    return Term.forAll(
        transmissions,
        frame ->
            among.test(frame.node)
                    && !frame.isDiscovery()
                    && sentBy(frame.node, frame.kind).indexOf(frame) > 0
                ? not(frame.happens)
                : TRUE);
  }

  String replyBound() {
    return "a correct node sends up to " + Words.count(mostReplies(), "reply") + " for each query";
  }

  Checks checks() {
    return new Checks(without);
  }

  /** The opposite of operator Fails, for a check that is part of a larger condition. */
  Term passes(String check, Term condition) {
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

  Term isSource(NodeId v, P packet) {
    return queries.select(packet.query(), q -> q.source().is(names.of(v)));
  }

  Term isTarget(NodeId v, P packet) {
    return queries.select(packet.query(), q -> q.target().is(names.of(v)));
  }

  /** Whether a correct node's reply is its own answer, and not one that it passes on. */
  Term answers(Transmission<P> frame) {
    return frame.isRequest() || !isCorrect(frame.node)
        ? FALSE
        : and(isTarget(frame.node, frame.packet), frame.isAnswer);
  }

  /** An adversary's frame is, bit for bit, another node's that it has heard. */
  Term repeats(Transmission<P> own, Transmission<P> frame) {
    Term known = and(not(own.sender.is(names.of(own.node))), heard(own.node, frame, own.time));
    return known == FALSE || !own.kind.equals(frame.kind)
        ? FALSE
        : and(
            known,
            own.sender.is(frame.sender),
            own.isRequest() ? TRUE : own.to.is(frame.to),
            own.packet.is(frame.packet));
  }
}
