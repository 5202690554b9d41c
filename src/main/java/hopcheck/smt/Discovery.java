package hopcheck.smt;

import static hopcheck.protocol.PacketKind.REPLY;
import static hopcheck.protocol.PacketKind.REQUEST;
import static hopcheck.smt.Term.FALSE;
import static hopcheck.smt.Term.TRUE;
import static hopcheck.smt.Term.and;
import static hopcheck.smt.Term.exists;
import static hopcheck.smt.Term.not;
import static hopcheck.smt.Term.or;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Route;
import hopcheck.protocol.Value;
import hopcheck.scenario.Adversary.Power;
import hopcheck.scenario.Step;
import hopcheck.smt.Queries.Query;
import hopcheck.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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

  /**
   * An entry of variable relayed[v], which exists if its condition holds and the frame is sent.
   *
   * @param frame the request that the node sent, or its answer
   */
  record Copy<P>(Transmission<P> frame, Term condition) {}

  record Unicast<P>(Term to, P packet) {}

  final Value setting;
  final Set<String> without;
  final Queries queries;

  /** What the function symbols in the conjectures stand for. */
  final List<Term> definitions = new ArrayList<>();

  private final Map<Transmission<P>, Query> discoveries = new LinkedHashMap<>();
  private final Map<NodeId, List<Copy<P>>> copies = new LinkedHashMap<>();
  private @Nullable Transmission<P> accepted;

  Discovery(Instance instance) {
    super(instance);
    setting = Instance.settings(instance.scenario());
    without =
        setting.get("without").elements().stream().map(Value::toString).collect(Collectors.toSet());
    queries = new Queries(instance.scenario().events(), instance.madeUpQuery(), names, links);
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
        existsCopy(rreq, copy -> or(relays, copy.from.is(rreq.sender()))));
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
  Term isUnjudged() {
    return FALSE;
  }

  /**
   * Guesses at what is true of every frame that is sent. Those that the solver can prove spare it
   * the search of all paths, and the others are dropped, so a wrong guess does no harm.
   */
  abstract List<Function<Transmission<P>, Term>> conjectures();

  /** Facts that were too many to state beforehand, and that a solution goes against. */
  List<Term> objections(Solution solution) {
    return List.of();
  }

  // The runs.

  void build() {
    facts.add(
        Term.forAll(queries.all(), q -> and(names.isName(q.source()), names.isName(q.target()))));
    nodes().forEach(v -> addFrames(v, REPLY));
    nodes().forEach(v -> addFrames(v, REQUEST));
    queries.asked().forEach(this::discover);
    Term query = queries.among(queries.asked(), "accepted", facts);
    accepted = unknownFrame("accepted", instance.network().stranger(), REPLY, query);
    for (NodeId v : nodes()) {
      copies.put(
          v, sentBy(v).stream().map(this::copy).filter(c -> c.condition() != FALSE).toList());
    }
    for (NodeId v : nodes()) {
      receptionsAt(v).forEach(isCorrect(v) ? this::receive : this::screen);
    }
    for (Transmission<P> frame : transmissions) {
      if (!frame.isDiscovery()) {
        facts.add(frame.happens.implies(isCorrect(frame.node) ? isCaused(frame) : maySend(frame)));
      }
      if (isCorrect(frame.node)) {
        receptionsAt(frame.node).forEach(r -> facts.add(isApart(frame, r)));
      }
    }
    facts.add(isCaused(accepted()));
  }

  /** A node does one thing at a time. */
  private Term isApart(Transmission<P> frame, Reception<P> r) {
    return and(frame.happens, r.happens, not(frame.isCausedBy(r)))
        .implies(or(frame.time.below(r.time), r.time.below(frame.time)));
  }

  /** The reply that the properties judge, with the time at which its source takes it. */
  Transmission<P> accepted() {
    return Objects.requireNonNull(accepted);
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

  List<Transmission<P>> sentBy(NodeId v) {
    return transmissions.stream().filter(frame -> frame.node.equals(v)).toList();
  }

  List<Transmission<P>> sentBy(NodeId v, PacketKind kind) {
    return sentBy(v).stream().filter(frame -> frame.kind.equals(kind)).toList();
  }

  /** Whether a correct node's reply is its own answer, and not one that it passes on. */
  Term answers(Transmission<P> frame) {
    return frame.isRequest() || !isCorrect(frame.node)
        ? FALSE
        : and(isTarget(frame.node, frame.packet), frame.isAnswer);
  }

  /** Operator CopiesOf: some copy that a node has of a packet's query meets a condition. */
  Term existsCopy(Reception<P> reception, Function<Transmission<P>, Term> condition) {
    return countCopies(1, reception, condition);
  }

  Term countCopies(int least, Reception<P> reception, Function<Transmission<P>, Term> condition) {
    return Term.atLeast(
        least,
        copies.getOrDefault(reception.node, List.of()),
        copy -> {
          Transmission<P> frame = copy.frame();
          Term sameQuery = frame.packet.query().is(reception.packet().query());
          Query asked = discoveries.get(frame);
          return sameQuery == FALSE
              ? FALSE
              : and(
                  sameQuery,
                  copy.condition(),
                  frame.happensBefore(reception.time),
                  asked == null ? TRUE : not(queries.isReplaced(asked, reception.time)),
                  condition.apply(frame));
        });
  }

  /**
   * Operator Overhearing: between making a copy and taking a reply, the node took such a request
   * from the reply's sender.
   */
  Term overheard(Transmission<P> copy, Reception<P> rrep, Function<P, Term> condition) {
    return exists(
        receptionsAt(rrep.node),
        rreq -> {
          Term related =
              and(rreq.sender().is(rrep.sender()), rreq.packet().query().is(copy.packet.query()));
          return !rreq.frame.isRequest() || related == FALSE
              ? FALSE
              : and(
                  related,
                  copy.time.below(rreq.time),
                  rreq.happensBefore(rrep.time),
                  condition.apply(rreq.packet()));
        });
  }

  /** Some frame that an adversary knows when it sends its own meets a condition. */
  Term existsHeard(Transmission<P> own, Function<Transmission<P>, Term> condition) {
    return exists(
        transmissions,
        frame -> {
          Term known = heard(own.node, frame, own.time);
          return known == FALSE ? FALSE : and(known, condition.apply(frame));
        });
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

  /** A correct node has frames for each query, and an adversary chooses the query of each. */
  private void addFrames(NodeId v, PacketKind kind) {
    if (!isCorrect(v)) {
      addFrames(v, kind, adversary(v).limit(kind), queries.all());
      return;
    }
    for (Query q : queries.all()) {
      Term isEnd =
          or(q.source().is(names.of(v)), kind.broadcast() ? q.target().is(names.of(v)) : FALSE);
      if (isEnd != TRUE) {
        addFrames(
            v,
            kind,
            kind.broadcast() ? mostRequests() : q.isAsked() ? mostReplies() : 1,
            List.of(q));
      }
    }
  }

  /** They are alike, so they may as well be used in order. */
  private void addFrames(NodeId v, PacketKind kind, int count, List<Query> among) {
    List<Transmission<P>> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String name = v + "." + kind.name() + (sentBy(v, kind).size() + 1);
      Transmission<P> frame = unknownFrame(name, v, kind, queries.among(among, name, facts));
      if (i > 0) {
        facts.add(frame.happens.implies(frames.get(i - 1).happensBefore(frame.time)));
      }
      frames.add(frame);
      transmit(frame);
    }
  }

  private Transmission<P> unknownFrame(String name, NodeId v, PacketKind kind, Term query) {
    boolean anyName = !isCorrect(v) && adversary(v).repeats();
    return new Transmission<>(
        name,
        v,
        kind,
        Sort.BOOLEAN.unknown(name),
        Sort.INTEGER.unknown(name + ".time"),
        anyName ? names.sort().unknown(name + ".sender") : names.of(v),
        unknownPacket(name, kind, query));
  }

  /** Action Discover. */
  private void discover(Query query) {
    NodeId v = ((Step.Discover) instance.scenario().events().get(query.event())).source();
    Term time = links.timeOf(query.event());
    Transmission<P> frame =
        new Transmission<>(
            v + ".asks" + query.number(),
            v,
            REQUEST,
            TRUE,
            time,
            names.of(v),
            firstRequest(v, query, time));
    discoveries.put(frame, query);
    transmit(frame);
  }

  /** An independent adversary remembers the requests in its own name, to screen replies by. */
  private Copy<P> copy(Transmission<P> frame) {
    if (isCorrect(frame.node)) {
      return new Copy<>(frame, frame.isRequest() ? TRUE : answers(frame));
    } else if (!frame.isRequest() || can(frame.node, Power.COLLUDE)) {
      return new Copy<>(frame, FALSE);
    }
    List<Transmission<P>> requests = sentBy(frame.node, REQUEST);
    Term again =
        exists(
            requests.subList(0, requests.indexOf(frame)),
            earlier ->
                and(earlier.sender.is(frame.sender), isSameCopy(earlier.packet, frame.packet)));
    return new Copy<>(frame, and(frame.sender.is(names.of(frame.node)), not(again)));
  }

  /** Actions ReceiveRequest and ReceiveReply. */
  private void receive(Reception<P> r) {
    if (r.frame.isRequest()) {
      Term taken = and(r.happens, not(previouslySeen(r)), requestVerdict(r).pass());
      Term target = isTarget(r.node, r.packet());
      mustSend(r, and(taken, not(target)), REQUEST, frame -> new Unicast<>(frame.to, extended(r)));
      mustSend(r, and(taken, target), REPLY, frame -> answer(r, frame));
      return;
    }
    Term passes = and(r.happens, replyVerdict(r).pass());
    Term source = isSource(r.node, r.packet());
    mustSend(r, and(passes, not(source)), REPLY, frame -> passedOn(r));
    if (source != FALSE) {
      Term accepts = and(passes, source, not(isAcceptedAlready(r)));
      mayCause(r, accepted(), accepts, new Unicast<>(accepted().to, r.packet()));
    }
  }

  /** A correct node that acts on a frame has no choice: one of its transmissions must be that. */
  private void mustSend(
      Reception<P> r, Term acts, PacketKind kind, Function<Transmission<P>, Unicast<P>> content) {
    List<Transmission<P>> frames = new ArrayList<>();
    for (Transmission<P> frame : sentBy(r.node, kind)) {
      Term fits =
          and(
              acts,
              frame.packet.query().is(r.packet().query()),
              answers(frame).is(Term.of(r.frame.isRequest() && !frame.isRequest())));
      if (fits != FALSE && !frame.isDiscovery()) {
        mayCause(r, frame, fits, content.apply(frame));
        frames.add(frame);
      }
    }
    facts.add(acts.implies(exists(frames, frame -> frame.isCausedBy(r))));
  }

  private void mayCause(Reception<P> r, Transmission<P> frame, Term acts, Unicast<P> content) {
    Term chosen = Sort.BOOLEAN.unknown(frame.name + ".for." + r.frame.name);
    // Two inequalities are far quicker for the solver than one equation.
    Term atOnce = and(frame.time.atMost(r.time), r.time.atMost(frame.time));
    Term sending =
        and(acts, frame.happens, atOnce, frame.from.is(r.sender()), frame.to.is(content.to()));
    facts.add(chosen.implies(and(sending, frame.packet.is(content.packet()))));
    frame.causes.add(new Transmission.Cause<>(r, chosen, sending, content.packet()));
  }

  private Term isCaused(Transmission<P> frame) {
    return exists(frame.causes, Transmission.Cause::chosen);
  }

  /** Action Screen. */
  private void screen(Reception<P> r) {
    Term passes = (r.frame.isRequest() ? requestVerdict(r) : replyVerdict(r)).pass();
    facts.add(r.kept.is(wary(r.node, r.sender()).implies(passes)));
  }

  /** Action Send, with operator MayTransmit. */
  Term maySend(Transmission<P> frame) {
    Term named =
        can(frame.node, Power.SPOOF)
            ? names.isNode(frame.sender)
            : frame.sender.is(names.of(frame.node));
    return or(
        and(named, names.isName(frame.to), canMake(frame)),
        exists(transmissions, other -> repeats(frame, other)));
  }
}
