package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.Bound;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.smt.Queries.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * What the models of SRP and SRP-QoS share: packets that list their route, the checks on that list,
 * the authenticators and the adversary. It follows module SourceRoute.
 */
abstract class SourceRoute extends Discovery<SourceRoute.Packet> {
  /**
   * A request or a reply. Plain SRP's metrics are always empty.
   *
   * @param nodes the relays between source and target, which the papers call the NodeList
   * @param mac the number of its authenticator: see {@link #macOf}
   */
  record Packet(Formula query, Sequence nodes, Sequence metrics, Formula mac)
      implements Discovery.Packet<Packet> {
    /** Operator Claim: two packets agree in all but their authenticators. */
    Formula claimsSameAs(Packet other) {
      return and(query.is(other.query), nodes.is(other.nodes), metrics.is(other.metrics));
    }

    @Override
    public Formula is(Packet other) {
      return and(claimsSameAs(other), mac.is(other.mac));
    }
  }

  private static final Sequence NO_METRICS = Sequence.of(Sort.INTEGER, List.of());

  /** The frames that could be a target's own reply. Each has an authenticator of its own. */
  private final List<Transmission<Packet>> answers = new ArrayList<>();

  private final Sort macs;

  SourceRoute(Instance instance) {
    super(instance);
    int targets =
        queries.asked().size() + (queries.all().equals(queries.asked()) ? 0 : nodes().size());
    macs = Sort.upTo(queries.all().size() + (long) targets * mostReplies());
  }

  /** Appends what node v measures on the link from a sender, if packets have metrics. */
  Sequence measured(Sequence metrics, Formula sender, NodeId v) {
    return NO_METRICS;
  }

  Sequence unknownMetrics(String name, int capacity) {
    return NO_METRICS;
  }

  /**
   * A node's state for one query has no bearing on another query. So a made-up query can serve only
   * to carry an authenticator to an adversary that does not know it. That takes two adversaries
   * that do not collude with each other.
   */
  static boolean gainsByAMadeUpQuery(Scenario scenario) {
    return scenario.hasSeparateAdversaries();
  }

  @Override
  List<Bound> bounds() {
    return List.of(new Bound.RouteLength(instance.maxHops(), mostReplies()));
  }

  // Packets.

  @Override
  Packet unknownPacket(String name, PacketKind kind, Formula query) {
    return new Packet(
        query,
        Sequence.unknown(name + ".nodes", names.sort(), instance.maxHops() - 1),
        unknownMetrics(name + ".metrics", instance.maxHops()),
        macs.unknown(name + ".mac"));
  }

  @Override
  Packet firstRequest(NodeId v, Query query, Formula time) {
    return new Packet(
        queries.of(query), Sequence.of(names.sort(), List.of()), NO_METRICS, macOf(query));
  }

  @Override
  Packet extended(Reception<Packet> rreq) {
    Packet p = rreq.packet();
    return new Packet(
        p.query(),
        p.nodes().append(names.of(rreq.node)),
        measured(p.metrics(), rreq.sender(), rreq.node),
        p.mac());
  }

  @Override
  Unicast<Packet> answer(Reception<Packet> rreq, Transmission<Packet> frame) {
    Packet p = rreq.packet();
    return new Unicast<>(
        upstream(p).last(),
        new Packet(p.query(), p.nodes(), extended(rreq).metrics(), macOf(frame)));
  }

  /** Operator Predecessor: a reply goes to the name before the relay's own in its route. */
  @Override
  Unicast<Packet> passedOn(Reception<Packet> rrep) {
    Sequence upstream = upstream(rrep.packet());
    Formula self = names.of(rrep.node);
    return new Unicast<>(
        Formula.select(upstream.indices(), i -> upstream.get(i + 1).is(self), upstream::get, self),
        rrep.packet());
  }

  /** The node list of a copy. A target remembers its answer with its own name appended. */
  Sequence nodesOf(Transmission<Packet> copy) {
    return copy.isRequest() ? copy.packet.nodes() : copy.packet.nodes().append(names.of(copy.node));
  }

  // Routes.

  /** The source, followed by the packet's node list. */
  Sequence upstream(Packet p) {
    return p.nodes().prepend(queries.source(p.query()));
  }

  /** The names in a frame's packet, from its source on. */
  Sequence path(Transmission<Packet> frame) {
    return frame.isRequest() ? upstream(frame.packet) : route(frame.packet);
  }

  Sequence route(Packet rrep) {
    return upstream(rrep).append(queries.target(rrep.query()));
  }

  /** Node v is among the first {@code count} names of {@link #upstream}. */
  Formula isAmongFirst(int count, NodeId v, Packet p) {
    return upstream(p).take(i -> Formula.of(i < count)).contains(names.of(v));
  }

  /** Operator Position: a condition holds of v's first index in {@link #upstream}. */
  Formula atPosition(NodeId v, Packet p, Function<Integer, Formula> condition) {
    Sequence upstream = upstream(p);
    return Formula.select(
        upstream.indices(),
        i -> and(upstream.has(i), upstream.get(i).is(names.of(v))),
        condition,
        FALSE);
  }

  Formula forAllLinks(Sequence path, Function<Arc, Formula> condition) {
    return forAll(
        path.capacity() - 1,
        i -> path.has(i + 1).implies(isLink(path.get(i), path.get(i + 1), condition)));
  }

  // The checks that SRP and SRP-QoS both make first.

  Checks requestRouteChecks(Reception<Packet> rreq) {
    Sequence upstream = upstream(rreq.packet());
    Formula self = names.of(rreq.node);
    return checks()
        .require("precursor", upstream.last().is(rreq.sender()))
        .require("duplicates", and(upstream.isDistinct(), not(upstream.contains(self))));
  }

  Checks replyRouteChecks(Reception<Packet> rrep) {
    NodeId v = rrep.node;
    Packet p = rrep.packet();
    Sequence route = route(p);
    return checks()
        .require("off-route", upstream(p).contains(names.of(v)))
        .require("stale-query", isSource(v, p).implies(copies.anyMatch(rrep, copy -> TRUE)))
        .require("successor", atPosition(v, p, i -> route.get(i + 1).is(rrep.sender())));
  }

  // Authenticators.

  /**
   * Authenticators are numbered. 0 stands for invalid bytes. Then comes one for each query's
   * request, and then one for each answer. No other can be of use, since an adversary's own key
   * makes none that a correct source would check.
   */
  private Formula macOf(Query query) {
    return macs.of(1L + query.place());
  }

  private Formula macOf(Transmission<Packet> answer) {
    return macs.of(1L + queries.all().size() + answers().indexOf(answer));
  }

  private List<Transmission<Packet>> answers() {
    if (answers.isEmpty()) {
      transmissions.stream().filter(frame -> answers(frame) != FALSE).forEach(answers::add);
    }
    return answers;
  }

  Formula isAuthentic(Transmission<Packet> frame) {
    Packet p = frame.packet;
    return frame.isRequest()
        ? queries.select(p.query(), q -> p.mac().is(macOf(q)))
        : exists(
            answers(), answer -> and(p.mac().is(macOf(answer)), p.claimsSameAs(answer.packet)));
  }

  /** The frame's authenticator was made no later than the frame was sent. */
  Formula hasEarlierMac(Transmission<Packet> frame) {
    Formula mac = frame.packet.mac();
    return and(
        forAll(
            queries.asked(),
            q -> mac.is(macOf(q)).implies(links.timeOf(q.event()).atMost(frame.time))),
        forAll(
            answers(),
            a -> mac.is(macOf(a)).implies(and(a.happens, answers(a), a.time.atMost(frame.time)))));
  }

  /** Operator HasMac: an adversary needs a key or an earlier frame only for the authenticator. */
  @Override
  Formula canMake(Transmission<Packet> frame) {
    Packet p = frame.packet;
    Formula m = names.of(frame.node);
    Formula ownKey =
        exists(
            queries.all(), q -> and(p.mac().is(macOf(q)), or(q.source().is(m), q.target().is(m))));
    return and(
        forAll(p.nodes().items(), names::isName),
        or(p.mac().is(0), ownKey, existsHeard(frame, other -> other.packet.mac().is(p.mac()))));
  }

  // The properties.

  @Override
  public Map<String, Formula> violations() {
    Packet rrep = accepted().packet;
    Formula fresh = forAllLinks(route(rrep), this::wasUp);
    Map<String, Formula> violations = new LinkedHashMap<>();
    violations.put("loop-freedom", not(route(rrep).isDistinct()));
    violations.put("freshness", not(fresh));
    return violations;
  }

  @Override
  public List<JudgedRoute> judgedRoutes(OwnProperty property) {
    return judgedRoutes(TRUE, Quotient::of, Quotient::of);
  }

  @Override
  public Formula isAcceptedRoute(List<NodeId> path) {
    return route(accepted().packet)
        .is(Sequence.of(names.sort(), path.stream().map(names::of).toList()));
  }

  @Override
  Formula acceptedRouteLists(NodeId node) {
    return route(accepted().packet).contains(names.of(node));
  }

  /** The forms of a route that meets a condition, given its two metrics for each number of hops. */
  List<JudgedRoute> judgedRoutes(
      Formula condition, IntFunction<Quotient> metric, IntFunction<Quotient> actual) {
    Sequence route = route(accepted().packet);
    Formula exists = forAllLinks(route, links::linked);
    List<JudgedRoute> forms = new ArrayList<>();
    for (int hops = 1; hops < route.capacity(); hops++) {
      for (boolean real : List.of(true, false)) {
        forms.add(
            new JudgedRoute(
                and(condition, route.endsAt(hops), exists.is(Formula.of(real))),
                route::contains,
                hops,
                metric.apply(hops),
                real ? Optional.of(actual.apply(hops)) : Optional.empty()));
      }
    }
    return forms;
  }

  @Override
  List<Function<Transmission<Packet>, Formula>> conjectures() {
    return new RouteConjectures(this).aboutLinks();
  }

  // To and from the TLA+ model's values.

  @Override
  Formula accepts(Route route, Value packet) {
    Packet rrep = accepted().packet;
    List<Formula> nodes =
        packet.get("nodes").elements().stream().map(v -> names.of(v.node())).toList();
    return and(queries.is(rrep.query(), packet), rrep.nodes().is(Sequence.of(names.sort(), nodes)));
  }

  @Override
  Value.Fields describe(Transmission<Packet> frame, Solution solution) {
    int mac = (int) solution.valueOf(frame.packet.mac());
    int requests = queries.all().size();
    Sequence noNodes = Sequence.of(names.sort(), List.of());
    Value.Fields covered =
        mac > requests
            ? describe(PacketKind.REPLY, answers().get(mac - requests - 1).packet, solution)
            : describe(
                PacketKind.REQUEST,
                new Packet(queries.sort().of(Math.max(0, mac - 1)), noNodes, NO_METRICS, TRUE),
                solution);
    return describe(frame.kind, frame.packet, solution)
        .with("mac", mac == 0 ? covered.with("kind", Value.of("")) : covered);
  }

  /** A packet without its authenticator, as a TLA+ value. */
  Value.Fields describe(PacketKind kind, Packet p, Solution solution) {
    return queries
        .describe(p.query(), solution)
        .with("kind", Value.of(kind.name()))
        .with("nodes", p.nodes().describe(solution, name -> names.describe(name, solution)));
  }

  @Override
  List<Formula> preferences(Transmission<Packet> frame) {
    Packet p = frame.packet;
    List<Formula> preferences = new ArrayList<>();
    for (int i = p.nodes().capacity() - 1; i >= 0; i--) {
      preferences.add(not(p.nodes().has(i)));
    }
    preferences.add(isAuthentic(frame));
    preferences.add(forAllLinks(path(frame), links::linked));
    preferences.add(not(p.nodes().contains(names.of(instance.network().stranger()))));
    return preferences;
  }
}
