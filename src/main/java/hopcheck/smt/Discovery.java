package hopcheck.smt;

import static hopcheck.node.PacketKind.REPLY;
import static hopcheck.smt.Term.FALSE;
import static hopcheck.smt.Term.TRUE;
import static hopcheck.smt.Term.and;
import static hopcheck.smt.Term.not;
import static hopcheck.smt.Term.or;

import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.Bound;
import hopcheck.scenario.OwnProperty;
import hopcheck.smt.Queries.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Module Discovery: the base of the model of each protocol that floods a request and returns a
 * reply. A subclass supplies the packets, the checks and the properties. {@link Actions} turns
 * those into facts about all runs, and {@link Copies} says what a node remembers.
 *
 * @param <P> the protocol's packets
 */
abstract class Discovery<P extends Discovery.Packet<P>> extends Radio<P> {
  /** A packet whose fields are terms. */
  interface Packet<P> {
    /** The query that the packet belongs to, as its index in {@link Queries}. */
    Term query();

    Term is(P other);
  }

  /** A packet with its addressee. */
  record Unicast<P>(Term to, P packet) {}

  final Value setting;
  final Set<String> without;
  final Queries queries;

  /** The definitions of the function symbols that the conjectures use. */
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

  /** The limits of the formula, as sentences for the output. */
  abstract List<Bound> bounds();

  /** How many requests of one query a correct relay can send. */
  int mostRequests() {
    return 1;
  }

  /** The request with which source v starts a discovery. */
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

  /** The request that a relay sends on. */
  abstract P extended(Reception<P> rreq);

  /** The target's reply to a request, supposing that it is sent as the given frame. */
  abstract Unicast<P> answer(Reception<P> rreq, Transmission<P> frame);

  /** The reply that a relay sends on. */
  abstract Unicast<P> passedOn(Reception<P> rrep);

  /** The adversary that sends this frame has the keys and the knowledge to make its packet. */
  abstract Term canMake(Transmission<P> frame);

  /** For each property, the condition that the accepted route violates it. */
  abstract Map<String, Term> violations();

  /** Every form that the accepted route may take, in as much detail as a property needs. */
  abstract List<JudgedRoute> judgedRoutes(OwnProperty property);

  /** The accepted route has exactly these nodes. */
  abstract Term isAcceptedRoute(List<NodeId> path);

  /** The source accepts this route, in this reply. The reply is given as a TLA+ value. */
  abstract Term accepts(Route route, Value packet);

  /** A frame's packet in a solution, as a TLA+ value. */
  abstract Value.Fields describe(Transmission<P> frame, Solution solution);

  /** Conditions that make an adversary's packet easier to read, the most important first. */
  abstract List<Term> preferences(Transmission<P> frame);

  /** Whether packets carry link metrics. If not, the formula's only integers are times. */
  boolean hasMetrics() {
    return false;
  }

  /** A scenario's script can describe this adversary's packet, so the Java can replay it. */
  Term isExpressible(Transmission<P> frame) {
    return TRUE;
  }

  /** The source ignores a valid reply, because it has accepted the same route before. */
  Term isAcceptedAlready(Reception<P> rrep) {
    return FALSE;
  }

  /** Two requests of an adversary's are the same to its checks, so it remembers only the first. */
  Term isSameCopy(P earlier, P later) {
    return earlier.is(later);
  }

  /** Some properties do not apply to the accepted route. {@link Encoding} lists which. */
  Term isExempt() {
    return FALSE;
  }

  /**
   * Candidate invariants: guesses at what is true of every frame that is sent. {@link Induction}
   * keeps those that it can prove and drops the others, so a wrong guess does no harm.
   */
  abstract List<Function<Transmission<P>, Term>> conjectures();

  /** Facts that were too many to state beforehand, and that this solution breaks. */
  List<Term> refinements(Solution solution) {
    return List.of();
  }

  /** Adds the facts that describe every run. */
  void build() {
    actions.build();
  }

  /** The reply that the properties judge. Its time is the moment when the source accepts it. */
  Transmission<P> accepted() {
    return actions.accepted();
  }

  /** The accepted route has this source and this target. */
  Term isFor(Arc ends) {
    return and(isSource(ends.from(), accepted().packet), isTarget(ends.to(), accepted().packet));
  }

  /** A link was up at some time between the query and the acceptance of the route. */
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

  Checks checks() {
    return new Checks(without);
  }

  /** The condition of one check, or true if the scenario switches that check off. */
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

  /** The frame is a correct target's own reply, and not one that it passes on. */
  Term answers(Transmission<P> frame) {
    return frame.isRequest() || !isCorrect(frame.node)
        ? FALSE
        : and(isTarget(frame.node, frame.packet), frame.isAnswer);
  }

  /** An adversary's own frame is, bit for bit, a frame of another node that it has heard. */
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
