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
import hopcheck.formula.Solution;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.Bound;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.smt.DvPacket.Element;
import hopcheck.smt.DvPacket.Signature;
import hopcheck.smt.Queries.Query;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The model of DV-SRP, whose packets carry a hop count that a hash chain protects. It follows
 * module DvSrp. Section numbers are those of the paper, which docs/dv-srp.md summarises.
 */
final class DvSrp extends Discovery<DvPacket> {
  /** Attacks are slow to find here, so a larger family's violating networks are not counted. */
  static final int MOST_COUNTED = 100;

  final int maxNodes;

  /** Whether origins are authenticated by hash chains, and not by signatures alone. */
  final boolean chained;

  final int mostSerials;
  final DvPackets packets;
  final DvOrigins origins = new DvOrigins(this);
  final DvAdversary adversary = new DvAdversary(this);
  private final ReplyPaths paths = new ReplyPaths(this);

  DvSrp(Instance instance) {
    super(instance);
    maxNodes = (int) setting.get("maxNodes").number();
    chained = setting.get("origin").toString().equals("chain");
    mostSerials = queries.all().size() * mostReplies() + 1;
    packets = new DvPackets(this, mostSerials);
  }

  @Override
  void build() {
    super.build();
    paths.build();
  }

  

  @Override
  List<Bound> bounds() {
    return List.of(new Bound.HopCounts(2 * maxNodes, mostReplies()));
  }

  @Override
  DvPacket unknownPacket(String name, PacketKind kind, Formula query) {
    return packets.unknown(name, kind, query);
  }

  // What a node remembers.

  /**
   * A neighbour's request counts one more than the node's own copy. Overhear such a request puts
   * the neighbour on the node's forward list, and overhearing any other blacklists it.
   */
  private static Formula countsOneMore(DvPacket rreq, Transmission<DvPacket> copy) {
    DvPacket next = copy.packet.advanced();
    return and(rreq.count().is(next.count()), rreq.hash().is(next.hash()));
  }

  /** Operator Awaiting: the reply can answer a request that the node sent and that meets a test. */
  private Formula awaiting(
      Reception<DvPacket> rrep, Function<Transmission<DvPacket>, Formula> test) {
    return and(
        not(isTarget(rrep.node, rrep.packet())),
        copies.anyMatch(rrep, copy -> copy.isRequest() ? test.apply(copy) : FALSE));
  }

  /** Operator Served: the relay has passed on as many replies from this sender as it may. */
  private Formula isServedInFull(Reception<DvPacket> rrep) {
    return Formula.atLeast(
        (int) setting.get("replies").number(),
        isCorrect(rrep.node) ? sentBy(rrep.node, REPLY) : List.of(),
        frame ->
            and(
                frame.happensBefore(rrep.time),
                frame.packet.query().is(rrep.packet().query()),
                frame.from.is(rrep.sender())));
  }

  // The checks of section III.

  private Formula fitsMaxNodes(DvPacket p) {
    return and(p.limit().atMost(maxNodes), not(p.count().is(0)), p.count().atMost(maxNodes));
  }

  Checks requestUpToOrigin(Reception<DvPacket> rreq) {
    DvPacket p = rreq.packet();
    return checks()
        .require("max-nodes", fitsMaxNodes(p))
        .require("request-count", p.count().below(p.limit()))
        .require("request-chain", p.isOnChain());
  }

  @Override
  Checks requestVerdict(Reception<DvPacket> rreq) {
    DvPacket p = rreq.packet();
    return requestUpToOrigin(rreq)
        .require("origin", origins.validate(rreq))
        .require("request-mac", isTarget(rreq.node, p).implies(packets.isAuthentic(REQUEST, p)));
  }

  /** The checks before 'origin'. If an adversary has several copies, one must pass them all. */
  Checks replyUpToOrigin(Reception<DvPacket> rrep) {
    DvPacket p = adversary.opened(rrep.node, rrep.frame);
    Formula fromTarget = rrep.sender().is(queries.target(p.query()));
    Function<Transmission<DvPacket>, Formula> forwarded =
        copy ->
            passes(
                "forward-list",
                or(fromTarget, copies.overheard(copy, rrep, q -> countsOneMore(q, copy))));
    Function<Transmission<DvPacket>, Formula> trusted =
        copy ->
            and(
                forwarded.apply(copy),
                passes(
                    "blacklist",
                    not(copies.overheard(copy, rrep, q -> not(countsOneMore(q, copy))))));
    Function<Transmission<DvPacket>, Formula> fitting =
        copy -> and(trusted.apply(copy), p.limit().is(p.count().plus(copy.packet.count())));
    return checks()
        .require("stale-query", awaiting(rrep, copy -> TRUE))
        .require("max-nodes", fitsMaxNodes(p))
        .require("forward-list", awaiting(rrep, forwarded))
        .require("blacklist", awaiting(rrep, trusted))
        .require("reply-count", p.count().below(p.limit()))
        .require("reply-chain", p.isOnChain())
        .require("route-length", awaiting(rrep, fitting));
  }

  @Override
  Checks replyVerdict(Reception<DvPacket> rrep) {
    DvPacket p = adversary.opened(rrep.node, rrep.frame);
    Formula source = isSource(rrep.node, p);
    return replyUpToOrigin(rrep)
        .require("origin", origins.validate(rrep))
        .require("reply-limit", or(source, not(isServedInFull(rrep))))
        .require("reply-mac", source.implies(packets.isAuthentic(REPLY, p)));
  }

  // A correct node, section III.

  @Override
  DvPacket firstRequest(NodeId v, Query query, Formula time) {
    Formula due = Formula.of((query.number() - 1) % setting.get("commitEvery").number() == 0);
    Formula self = names.of(v);
    return packets.originated(
        REQUEST,
        queries.of(query),
        self,
        origins.nextSerial(v, time),
        packets.numbers.of(maxNodes),
        origins.signs(v, queries.of(query), self, time, due));
  }

  @Override
  DvPacket extended(Reception<DvPacket> rreq) {
    return rreq.packet().advanced();
  }

  @Override
  Unicast<DvPacket> answer(Reception<DvPacket> rreq, Transmission<DvPacket> frame) {
    DvPacket p = rreq.packet();
    Formula query = frame.packet.query();
    Formula signs =
        origins.signs(frame.node, query, frame.from, frame.time, p.signature().genuine());
    Formula serial = origins.nextSerial(frame.node, frame.time);
    return new Unicast<>(
        rreq.sender(),
        packets.originated(
            REPLY, p.query(), names.of(frame.node), serial, p.count().plus(1), signs));
  }

  @Override
  Unicast<DvPacket> passedOn(Reception<DvPacket> rrep) {
    Formula precursor =
        Formula.select(
            sentBy(rrep.node, REQUEST),
            copy -> copy.packet.query().is(rrep.packet().query()),
            copy -> copy.from,
            names.of(rrep.node));
    return new Unicast<>(precursor, rrep.packet().advanced());
  }

  /** The source has already accepted this route identifier from this neighbour. */
  @Override
  Formula isAcceptedAlready(Reception<DvPacket> rrep) {
    return exists(
        receptionsAt(rrep.node),
        earlier -> {
          Formula alike = and(earlier.sender().is(rrep.sender()), earlier.happensBefore(rrep.time));
          return earlier.frame.isRequest() || alike == FALSE
              ? FALSE
              : and(
                  alike,
                  earlier.packet().query().is(rrep.packet().query()),
                  earlier.packet().id().is(rrep.packet().id()),
                  replyVerdict(earlier).pass());
        });
  }

  // An adversary, section II.

  @Override
  Formula canMake(Transmission<DvPacket> frame) {
    return adversary.canMake(frame);
  }

  @Override
  Formula isSameCopy(DvPacket earlier, DvPacket later) {
    return and(
        earlier.query().is(later.query()),
        earlier.count().is(later.count()),
        earlier.hash().is(later.hash()));
  }

  // The properties of section IV.

  @Override
  public Map<String, Formula> violations() {
    DvPacket rrep = accepted().packet;
    Formula fresh = isAnswered(rrep.query(), rrep.anchor(), accepted().time);
    Map<String, Formula> violations = new LinkedHashMap<>();
    violations.put("loop-freedom", paths.violatesLoopFreedom);
    violations.put("freshness", not(fresh));
    violations.put("length", paths.violatesLength);
    return violations;
  }

  @Override
  public List<JudgedRoute> judgedRoutes(OwnProperty property) {
    return paths.judgedRoutes(property.reads("actual"));
  }

  @Override
  public Formula isAcceptedRoute(List<NodeId> path) {
    return paths.follows(path);
  }

  /** Variable answered: after a query and by some moment, its target replied with this anchor. */
  private Formula isAnswered(Formula query, Element anchor, Formula moment) {
    return exists(
        transmissions,
        frame ->
            answers(frame) == FALSE
                ? FALSE
                : and(
                    and(frame.happens, answers(frame), frame.packet.anchor().is(anchor)),
                    queries.target(query).is(names.of(frame.node)),
                    queries.since(query, start -> start.below(frame.time)),
                    frame.time.atMost(moment)));
  }

  @Override
  List<Formula> refinements(Solution solution) {
    return paths.refinements(solution);
  }

  // Conjectures.

  @Override
  List<Function<Transmission<DvPacket>, Formula>> conjectures() {
    return List.of(this::hasTimelyMac);
  }

  /** An authenticator is made after its query is asked, and before a frame carries it. */
  private Formula hasTimelyMac(Transmission<DvPacket> frame) {
    Signature covered = frame.packet.mac().header();
    Formula asked = queries.since(covered.query(), start -> start.atMost(frame.time));
    return and(covered.genuine(), queries.isAsked(covered.query()))
        .implies(
            covered
                .isRequest()
                .then(asked, isAnswered(covered.query(), covered.anchor(), frame.time)));
  }

  // To and from the TLA+ model's values.

  @Override
  Formula accepts(Route route, Value packet) {
    DvPacket rrep = accepted().packet;
    return and(
        queries.is(rrep.query(), packet),
        rrep.limit().is(route.hops() + 1L),
        paths.crosses(route.path()));
  }

  @Override
  Value.Fields describe(Transmission<DvPacket> frame, Solution solution) {
    return packets.describe(frame.kind, frame.packet, solution);
  }

  @Override
  Formula isExpressible(Transmission<DvPacket> frame) {
    return adversary.isExpressible(frame);
  }

  @Override
  List<Formula> preferences(Transmission<DvPacket> frame) {
    return adversary.preferences(frame);
  }
}
