package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;
import static hopcheck.node.PacketKind.REPLY;
import static hopcheck.node.PacketKind.REQUEST;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.harness.Step;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.scenario.Adversary.Power;
import hopcheck.smt.Discovery.Unicast;
import hopcheck.smt.Queries.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * States the actions of module Discovery as facts about transmissions and receptions.
 *
 * <p>Each node gets a fixed number of transmissions. A correct node uses one exactly when a frame
 * that it receives makes it send. An adversary uses one whenever it likes, for any packet that it
 * can make.
 *
 * @param <P> the protocol's packets
 */
final class Actions<P extends Discovery.Packet<P>> {
  private final Discovery<P> model;
  private final Names names;
  private final Queries queries;
  private final List<Formula> facts;
  private @Nullable Transmission<P> accepted;

  Actions(Discovery<P> model) {
    this.model = model;
    this.names = model.names;
    this.queries = model.queries;
    this.facts = model.facts;
  }

  /** Exists once {@link #build} has run. See {@link Discovery#accepted}. */
  Transmission<P> accepted() {
    return Objects.requireNonNull(accepted);
  }

  /** Creates every node's frames, and adds the facts that tie them together. */
  void build() {
    facts.add(
        Formula.forAll(
            queries.all(), q -> and(names.isName(q.source()), names.isName(q.target()))));
    model.nodes().forEach(v -> addFrames(v, REPLY));
    model.nodes().forEach(v -> addFrames(v, REQUEST));
    queries.asked().forEach(this::discover);
    Formula query = queries.among(queries.asked(), "accepted", facts);
    accepted = unknownFrame("accepted", model.instance.network().stranger(), REPLY, query);
    for (NodeId v : model.nodes()) {
      model.receptionsAt(v).forEach(model.isCorrect(v) ? this::receive : this::screen);
    }
    for (Transmission<P> frame : model.transmissions) {
      if (!frame.isDiscovery()) {
        facts.add(
            frame.happens.implies(model.isCorrect(frame.node) ? isCaused(frame) : maySend(frame)));
      }
      if (model.isCorrect(frame.node)) {
        model.receptionsAt(frame.node).forEach(r -> facts.add(isApart(frame, r)));
      }
    }
    facts.add(isCaused(accepted()));
  }

  /** A node sends and receives at the same time only if the reception causes the sending. */
  private Formula isApart(Transmission<P> frame, Reception<P> r) {
    return and(frame.happens, r.happens, not(frame.isCausedBy(r)))
        .implies(or(frame.time.below(r.time), r.time.below(frame.time)));
  }

  /** A correct node gets frames for each query. An adversary chooses the query of each frame. */
  private void addFrames(NodeId v, PacketKind kind) {
    if (!model.isCorrect(v)) {
      addFrames(v, kind, model.adversary(v).limit(kind), queries.all());
      return;
    }
    for (Query q : queries.all()) {
      Formula isEnd =
          or(q.source().is(names.of(v)), kind.broadcast() ? q.target().is(names.of(v)) : FALSE);
      if (isEnd != TRUE) {
        int replies = q.isAsked() ? model.mostReplies() : 1;
        addFrames(v, kind, kind.broadcast() ? model.mostRequests() : replies, List.of(q));
      }
    }
  }

  /** These frames are interchangeable, so using them in order loses no run. */
  private void addFrames(NodeId v, PacketKind kind, int count, List<Query> among) {
    List<Transmission<P>> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String name = v + "." + kind.name() + (model.sentBy(v, kind).size() + 1);
      Transmission<P> frame = unknownFrame(name, v, kind, queries.among(among, name, facts));
      if (i > 0) {
        facts.add(frame.happens.implies(frames.get(i - 1).happensBefore(frame.time)));
      }
      frames.add(frame);
      model.transmit(frame);
    }
  }

  private Transmission<P> unknownFrame(String name, NodeId v, PacketKind kind, Formula query) {
    boolean anyName = !model.isCorrect(v) && model.adversary(v).repeats();
    return new Transmission<>(
        name,
        v,
        kind,
        Sort.BOOLEAN.unknown(name),
        Sort.INTEGER.unknown(name + ".time"),
        anyName ? names.sort().unknown(name + ".sender") : names.of(v),
        model.unknownPacket(name, kind, query));
  }

  /** Action Discover: a source sends its request at the time of that event on the timeline. */
  private void discover(Query query) {
    NodeId v = ((Step.Discover) model.instance.scenario().events().get(query.event())).source();
    Formula time = model.links.timeOf(query.event());
    P rreq = model.firstRequest(v, query, time);
    String name = v + ".asks" + query.number();
    model.transmit(new Transmission<>(name, v, REQUEST, TRUE, time, names.of(v), rreq));
  }

  /** Actions ReceiveRequest and ReceiveReply: a correct node relays, answers or accepts. */
  private void receive(Reception<P> r) {
    if (r.frame.isRequest()) {
      Formula taken = and(r.happens, not(model.previouslySeen(r)), model.requestVerdict(r).pass());
      Formula target = model.isTarget(r.node, r.packet());
      mustSend(
          r, and(taken, not(target)), REQUEST, frame -> new Unicast<>(frame.to, model.extended(r)));
      mustSend(r, and(taken, target), REPLY, frame -> model.answer(r, frame));
      return;
    }
    Formula passes = and(r.happens, model.replyVerdict(r).pass());
    Formula source = model.isSource(r.node, r.packet());
    mustSend(r, and(passes, not(source)), REPLY, frame -> model.passedOn(r));
    if (source != FALSE) {
      Formula accepts = and(passes, source, not(model.isAcceptedAlready(r)));
      mayCause(r, accepted(), accepts, new Unicast<>(accepted().to, r.packet()));
    }
  }

  /** If a correct node acts on a reception, one of its frames must carry the result. */
  private void mustSend(
      Reception<P> r,
      Formula acts,
      PacketKind kind,
      Function<Transmission<P>, Unicast<P>> content) {
    List<Transmission<P>> frames = new ArrayList<>();
    for (Transmission<P> frame : model.sentBy(r.node, kind)) {
      Formula fits =
          and(
              acts,
              frame.packet.query().is(r.packet().query()),
              model.answers(frame).is(Formula.of(r.frame.isRequest() && !frame.isRequest())));
      if (fits != FALSE && !frame.isDiscovery()) {
        mayCause(r, frame, fits, content.apply(frame));
        frames.add(frame);
      }
    }
    facts.add(acts.implies(exists(frames, frame -> frame.isCausedBy(r))));
  }

  /** Lets the solver choose a reception as the cause of a frame, which fixes time and content. */
  private void mayCause(Reception<P> r, Transmission<P> frame, Formula acts, Unicast<P> content) {
    Formula chosen = Sort.BOOLEAN.unknown(frame.name + ".for." + r.frame.name);
    // Two inequalities are far quicker for the solver than one equation.
    Formula atOnce = and(frame.time.atMost(r.time), r.time.atMost(frame.time));
    Formula sending =
        and(acts, frame.happens, atOnce, frame.from.is(r.sender()), frame.to.is(content.to()));
    facts.add(chosen.implies(and(sending, frame.packet.is(content.packet()))));
    frame.causes.add(new Transmission.Cause<>(r, chosen, sending, content.packet()));
  }

  private Formula isCaused(Transmission<P> frame) {
    return exists(frame.causes, Transmission.Cause::chosen);
  }

  /** Action Screen: an adversary keeps a frame from a sender it is wary of only if it is valid. */
  private void screen(Reception<P> r) {
    Formula passes = (r.frame.isRequest() ? model.requestVerdict(r) : model.replyVerdict(r)).pass();
    facts.add(r.kept.is(model.wary(r.node, r.sender()).implies(passes)));
  }

  /** Action Send: an adversary sends a packet that it can make, or repeats a frame it heard. */
  Formula maySend(Transmission<P> frame) {
    Formula named =
        model.can(frame.node, Power.SPOOF)
            ? names.isNode(frame.sender)
            : frame.sender.is(names.of(frame.node));
    return or(
        and(named, names.isName(frame.to), model.canMake(frame)),
        exists(model.transmissions, other -> model.repeats(frame, other)));
  }
}
