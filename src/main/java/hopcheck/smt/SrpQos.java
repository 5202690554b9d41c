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
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.result.Bound;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The model of SRP-QoS, which is SRP with a metric for each link of the route. It follows module
 * SrpQos. Section numbers are those of the paper, which docs/srp-qos.md summarises.
 */
final class SrpQos extends SourceRoute {
  /** The most copies of one request that a relay has room for, whatever 'copies' allows. */
  private static final int MOST_COPIES = 4;

  /** The properties that compare a route's claimed metrics with its true ones. */
  static final Set<String> NEED_TRUE_METRICS = Set.of("accuracy", "link-accuracy");

  private final Metrics metrics;

  /** The two ends of a link must differ by less than this in what they say of its metric. */
  private final long epsilon;

  private final int allowedCopies;
  private final boolean perNeighbour;

  SrpQos(Instance instance) {
    super(instance);
    metrics = new Metrics(instance, names, links);
    epsilon = setting.get("epsilon").number();
    allowedCopies = (int) setting.get("copies").number();
    perNeighbour = setting.get("perNeighbour").equals(Value.of(true));
  }

  static boolean measuresAtRandom(Scenario scenario) {
    return scenario.settings().stated().getOrDefault("measurement", "").equalsIgnoreCase("random");
  }

  @Override
  int mostRequests() {
    return perNeighbour ? MOST_COPIES : Math.min(allowedCopies, MOST_COPIES);
  }

  @Override
  List<Bound> bounds() {
    List<Bound> bounds = new ArrayList<>(super.bounds());
    if (perNeighbour || allowedCopies > MOST_COPIES) {
      bounds.add(
          new Bound.OfModel(
              "a correct node relays up to " + MOST_COPIES + " copies of a request in all"));
    }
    return bounds;
  }

  @Override
  boolean hasMetrics() {
    return true;
  }

  @Override
  Sequence unknownMetrics(String name, int capacity) {
    return Sequence.unknown(name, Sort.INTEGER, capacity);
  }

  @Override
  Sequence measured(Sequence list, Formula sender, NodeId v) {
    return list.append(metrics.of(sender, names.of(v), "receiver"));
  }

  // What a node remembers.

  /** A relay takes as many different copies as 'copies' allows, the target one per neighbour. */
  @Override
  Formula previouslySeen(Reception<Packet> rreq) {
    Function<Transmission<Packet>, Formula> fromSender = copy -> copy.from.is(rreq.sender());
    Formula full = copies.atLeast(allowedCopies, rreq, perNeighbour ? fromSender : copy -> TRUE);
    Formula same =
        allowedCopies == 1
            ? FALSE
            : copies.anyMatch(
                rreq, c -> and(fromSender.apply(c), c.packet.claimsSameAs(extended(rreq))));
    return or(
        isSource(rreq.node, rreq.packet()),
        isTarget(rreq.node, rreq.packet()).then(copies.anyMatch(rreq, fromSender), or(full, same)));
  }

  /** The reply's sender is on a copy's forward list: it was overheard extending that copy. */
  private Formula forwarded(Transmission<Packet> copy, Reception<Packet> rrep) {
    Formula sender = rrep.sender();
    return copies.overheard(
        copy,
        rrep,
        rreq ->
            and(
                rreq.nodes().is(nodesOf(copy).append(sender)),
                rreq.metrics().has(0),
                rreq.metrics().front().is(copy.packet.metrics()),
                passes("epsilon", agrees(rreq.metrics().last(), rrep.node, sender))));
  }

  /** A metric is within epsilon of what v measures on its link to w. */
  private Formula agrees(Formula metric, NodeId v, Formula w) {
    return metric.isWithin(Sort.INTEGER.of(epsilon), metrics.of(names.of(v), w, "sender"));
  }

  // The checks of section IV.

  @Override
  Checks requestVerdict(Reception<Packet> rreq) {
    Packet p = rreq.packet();
    return requestRouteChecks(rreq)
        .require("list-lengths", p.metrics().isAsLongAs(p.nodes()))
        .require("request-mac", isTarget(rreq.node, p).implies(isAuthentic(rreq.frame)));
  }

  /**
   * The reply's route up to this node matches the request that the node relayed. The paper compares
   * one aggregate of the metrics. The hardened variant compares the path and every metric.
   */
  private Formula samePrefix(Transmission<Packet> copy, Packet rrep) {
    Sequence nodes = rrep.nodes().take(i -> not(isAmongFirst(i + 1, copy.node, rrep)));
    Sequence before = rrep.metrics().take(i -> not(isAmongFirst(i + 1, copy.node, rrep)));
    return isHardened()
        ? and(nodesOf(copy).is(nodes), copy.packet.metrics().is(before))
        : metrics.aggregate(copy.packet.metrics()).is(metrics.aggregate(before));
  }

  /** The paper tests epsilon only on the link to the target, the hardened variant on every link. */
  @Override
  Checks replyVerdict(Reception<Packet> rrep) {
    NodeId v = rrep.node;
    Packet p = rrep.packet();
    Formula target = queries.target(p.query());
    Formula fromTarget = rrep.sender().is(target);
    Function<Transmission<Packet>, Formula> vouched =
        copy -> or(fromTarget, passes("forward-list", forwarded(copy, rrep)));
    Sequence route = route(p);
    // The check 'successor' makes the successor the sender. Using that makes the formula smaller.
    Function<Integer, Formula> successor =
        i -> without.contains("successor") ? route.get(i + 1) : rrep.sender();
    Formula linkAgrees =
        atPosition(
            v,
            p,
            i ->
                or(Formula.of(isHardened()), successor.apply(i).is(target))
                    .implies(
                        and(
                            p.metrics().has(i),
                            agrees(p.metrics().get(i), v, successor.apply(i)))));
    return replyRouteChecks(rrep)
        .require("forward-list", or(fromTarget, copies.anyMatch(rrep, vouched)))
        .require("epsilon", linkAgrees)
        .require(
            "prefix", copies.anyMatch(rrep, copy -> and(vouched.apply(copy), samePrefix(copy, p))))
        .require("reply-mac", isSource(v, p).implies(isAuthentic(rrep.frame)));
  }

  // The properties of section III.

  /** On a route of k links, the paper allows each link an error below k * epsilon + delta. */
  @Override
  public Map<String, Formula> violations() {
    Sequence claimed = accepted().packet.metrics();
    Sequence actual = metrics.along(route(accepted().packet), "actual");
    long delta = setting.get("error").number();
    IntFunction<BigInteger> perLink =
        k ->
            BigInteger.valueOf(epsilon)
                .multiply(BigInteger.valueOf(k))
                .add(BigInteger.valueOf(delta));
    Formula linkBound = byLength(actual, perLink);
    Formula routeBound =
        metrics.isSum()
            ? byLength(actual, k -> perLink.apply(k).multiply(BigInteger.valueOf(k)))
            : linkBound;
    Formula accurate = metrics.aggregate(claimed).isWithin(routeBound, metrics.aggregate(actual));
    Formula linksAccurate =
        and(
            claimed.isAsLongAs(actual),
            forAll(
                actual.capacity(),
                i -> actual.has(i).implies(claimed.get(i).isWithin(linkBound, actual.get(i)))));
    Map<String, Formula> violations = super.violations();
    // Induction takes them in this order, and accuracy is quick to prove from link-accuracy.
    violations.put("link-accuracy", and(not(isExempt()), not(linksAccurate)));
    violations.put("accuracy", and(not(isExempt()), not(accurate)));
    return violations;
  }

  /** A level in a packet is a long. Larger ones would only add overflows that no run has. */
  @Override
  public List<JudgedRoute> judgedRoutes(OwnProperty property) {
    Sequence claimed = accepted().packet.metrics();
    Formula fitPackets =
        forAll(
            claimed.items(),
            level ->
                and(
                    Sort.INTEGER.of(Long.MIN_VALUE).atMost(level),
                    level.atMost(Sort.INTEGER.of(Long.MAX_VALUE))));
    Sequence along = metrics.along(route(accepted().packet), "actual");
    Quotient metric = Quotient.of(metrics.aggregate(claimed), Metrics.UNIT);
    Quotient actual = Quotient.of(metrics.aggregate(along), Metrics.UNIT);
    return judgedRoutes(fitPackets, hops -> metric, hops -> actual);
  }

  /** Operator Exists: a route with a link that does not exist has no true metric. */
  @Override
  Formula isExempt() {
    return not(forAllLinks(route(accepted().packet), links::linked));
  }

  /** The bound for a list's length. One too large for a long is cut, which only adds violations. */
  private static Formula byLength(Sequence list, IntFunction<BigInteger> bound) {
    return Formula.select(
        list.indices(),
        list::endsAt,
        i ->
            Sort.INTEGER.of(bound.apply(i + 1).min(BigInteger.valueOf(Long.MAX_VALUE)).longValue()),
        Sort.INTEGER.of(0));
  }

  @Override
  List<Function<Transmission<Packet>, Formula>> conjectures() {
    return new RouteConjectures(this)
        .aboutMetrics(metrics, epsilon + setting.get("error").number());
  }

  // To and from the TLA+ model's values.

  @Override
  Formula accepts(Route route, Value packet) {
    List<Formula> levels =
        packet.get("metrics").elements().stream().map(v -> Sort.INTEGER.of(v.number())).toList();
    return and(
        super.accepts(route, packet),
        accepted().packet.metrics().is(Sequence.of(Sort.INTEGER, levels)));
  }

  @Override
  Value.Fields describe(PacketKind kind, Packet p, Solution solution) {
    return super.describe(kind, p, solution)
        .with(
            "metrics", p.metrics().describe(solution, level -> Value.of(solution.valueOf(level))));
  }

  /** Prefers few false metrics, and round numbers for those. */
  @Override
  List<Formula> preferences(Transmission<Packet> frame) {
    Sequence claimed = frame.packet.metrics();
    Sequence measured = metrics.along(path(frame), "receiver");
    List<Formula> preferences = new ArrayList<>(super.preferences(frame));
    preferences.add(claimed.isAsLongAs(measured));
    List<Formula> truthful =
        claimed.indices().stream()
            .map(i -> claimed.has(i).implies(claimed.get(i).is(measured.get(i))))
            .toList();
    preferences.addAll(truthful);
    for (int i : claimed.indices()) {
      for (Set<Long> round : metrics.roundLevels()) {
        preferences.add(or(truthful.get(i), exists(round, claimed.get(i)::is)));
      }
    }
    return preferences;
  }
}
