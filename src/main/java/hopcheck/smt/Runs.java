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
import hopcheck.module.Evaluation;
import hopcheck.module.ModuleError;
import hopcheck.module.Outline;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.module.Symbols;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.Bound;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Module ProtocolSystem as a formula: all the runs of one instance, for any protocol's module.
 * {@link Frames} and {@link Steps} add its constraints, and this class builds the conditions that a
 * search can ask for. A run ends with the step that such a condition is about.
 */
final class Runs extends Radio implements EndOfRun {
  /** The module's setup for each choice of attributes that a link has. */
  final List<Setup> choices;

  final Setup setup;
  final Symbols symbols;
  final Evaluation evaluation;
  final Queries queries;
  final Memories memories;
  final Derivations derivations = new Derivations(this);
  final List<PacketKind> kinds;

  /** A memory about which nothing is known. A step over it shows all that the step could do. */
  final Val anyMemory;

  final Time end;
  final Steps steps;

  /** For each route that a step could accept, whether the run ends with that. */
  final Map<Steps.Result, Formula> acceptances = new LinkedHashMap<>();

  private final Frames frames;
  private @Nullable AcceptedRoute route;
  private Optional<ReplyPaths> paths = Optional.empty();

  Runs(Instance instance) {
    super(instance);
    choices =
        instance.choices().stream().map(choice -> choice.deploy().module().orElseThrow()).toList();
    setup = choices.get(0);
    symbols = names.symbols;
    evaluation = new Evaluation(setup.module(), symbols, new OpenNetwork(this, choices));
    queries = new Queries(instance.scenario().events(), instance.madeUpQuery(), names, links);
    memories = new Memories(evaluation);
    kinds = instance.scenario().vocabulary().packets();
    anyMemory =
        Outline.anyMemory(setup.module(), symbols, room() + 1, setup.outline().factsOfAKind());
    end = links.anyTime("end");
    frames = new Frames(this);
    steps = new Steps(this, frames);
  }

  /** How many items a list in a packet can have. A fact's may have one more. */
  int room() {
    return instance.maxHops();
  }

  /**
   * Whether adversaries must keep others' terms in their original fields. Otherwise one could pass
   * a reply to another in the wrong fields, and the reply's path could not be traced.
   */
  boolean keepsTermsInTheirFields() {
    return setup.outline().tracesReplies() && instance.scenario().hasSeparateAdversaries();
  }

  Bound bound() {
    Map<PacketKind, Integer> slots = new LinkedHashMap<>();
    boolean inAll = setup.outline().changesQuery();
    kinds.forEach(
        kind ->
            slots.put(
                kind,
                Slots.of(instance.scenario(), setup, kind) * (inAll ? queries.asked().size() : 1)));
    return new Bound.ListsAndSends(setup.module().hasLists() ? room() : 0, slots, inAll);
  }

  /** Adds the facts that describe every run. */
  void build() {
    try {
      facts.add(
          forAll(queries.all(), q -> and(names.isName(q.source()), names.isName(q.target()))));
      frames.addAll();
      steps.addAll();
      facts.add(
          keepsTermsInTheirFields()
              ? new PlainPackets(this).keepTermsInTheirFields()
              : Formula.TRUE);
      transmissions.stream()
          .filter(frame -> !frame.isDiscovery())
          .forEach(
              frame ->
                  facts.add(
                      frame.happens.implies(
                          isCorrect(frame.node)
                              ? exists(frame.causes, FrameSlot.Cause::chosen)
                              : frames.maySend(frame))));
      steps.routes.forEach(
          result ->
              acceptances.put(result, Sort.BOOLEAN.unknown(result.turn().name() + ".accepts")));
      acceptances.forEach(
          (result, chosen) ->
              facts.add(chosen.implies(and(result.when(), result.turn().time().is(end)))));
      Optional<Fields> last =
          acceptances.isEmpty()
              ? Optional.empty()
              : Optional.of(
                  evaluation
                      .oneOf(
                          acceptances.entrySet().stream()
                              .map(one -> new Member<>(one.getValue(), one.getKey().value()))
                              .toList())
                      .record());
      Formula accepted =
          and(
              exists(acceptances.values(), chosen -> chosen),
              isDefined(),
              last.map(fields -> exists(queries.asked(), q -> isLatest(q, fields, end)))
                  .orElse(FALSE));
      route =
          new AcceptedRoute(
              evaluation,
              symbols,
              instance.scenario().vocabulary(),
              last,
              accepted,
              (from, to) -> isLink(from, to, links::linked),
              (from, to) -> isLink(from, to, link -> wasUp(link, last.orElseThrow())),
              setup.metrics().unit());
      paths =
          last.filter(any -> setup.outline().tracesReplies())
              .map(fields -> new ReplyPaths(this, fields, accepted));
    } catch (ModuleError e) {
      throw setup.module().located(e, "");
    }
  }

  /**
   * Operator AskedFor: at this moment, q is the latest query with the source and target of a
   * packet, fact or route.
   */
  Formula isLatest(Queries.QueryTerms q, Fields about, Time moment) {
    return and(
        symbols.name(about.get("source")).is(q.source()),
        symbols.name(about.get("target")).is(q.target()),
        links.timeOf(q.event()).atMost(moment),
        not(queries.isReplaced(queries.of(q), moment)));
  }

  /** When the latest query with this source and target was asked, or 0 if there is none. */
  Formula latestStart(Fields about, Time moment) {
    return Formula.select(
        queries.asked(),
        q -> isLatest(q, about, moment),
        q -> links.timeOf(q.event()).clock(),
        Sort.INTEGER.of(0));
  }

  /**
   * The link was up at some time between the latest query with this source and target and the end
   * of the run. With no such query, any time counts.
   */
  Formula wasUp(Arc link, Fields about) {
    return Formula.select(
        queries.asked(),
        q -> isLatest(q, about, end),
        q -> links.upBetween(link, links.timeOf(q.event()), end),
        links.upUntil(link, end));
  }

  /** Some link leads from one name to the other, and meets a condition. */
  Formula isLink(Formula from, Formula to, Function<Arc, Formula> condition) {
    return exists(
        instance.network().arcs().keySet(),
        arc -> {
          Formula named = names.areEndsOf(arc, from, to);
          return named == FALSE ? FALSE : and(named, condition.apply(arc));
        });
  }

  Formula haveOneQuery(Fields one, Fields other) {
    return forAll(
        ProtocolModule.QUERY.keySet(), field -> evaluation.equal(one.get(field), other.get(field)));
  }

  Formula holdsKeyOf(NodeId adversary, Formula owner) {
    return exists(
        coalition(adversary).stream()
            .flatMap(m -> Stream.concat(Stream.of(m), adversary(m).identities().stream()))
            .toList(),
        name -> owner.is(names.of(name)));
  }

  /** Operator Opened: a frame's packet as an adversary can read it. */
  Fields opened(NodeId m, FrameSlot frame) {
    Formula readable =
        frame.isBroadcast() || setup.outline().confidential().isEmpty()
            ? TRUE
            : or(holdsKeyOf(m, frame.to), holdsKeyOf(m, frame.sender));
    return evaluation
        .oneOf(
            List.of(
                new Member<>(readable, frame.packet),
                new Member<>(not(readable), setup.outline().overheard(frame.packet))))
        .record();
  }

  /** An adversary's own frame is, bit for bit, one that it has heard. */
  Formula repeats(FrameSlot own, FrameSlot frame) {
    Formula known =
        adversary(own.node).repeats() && own.kind.equals(frame.kind)
            ? heard(own.node, frame, own.time)
            : FALSE;
    return known == FALSE
        ? FALSE
        : and(
            known,
            own.sender.is(frame.sender),
            own.isBroadcast() ? TRUE : own.to.is(frame.to),
            evaluation.equal(own.packet, frame.packet));
  }

  AcceptedRoute route() {
    return Objects.requireNonNull(route);
  }

  Formula isDefined() {
    return not(exists(steps.faults.keySet(), one -> one));
  }

  /** The run ends in a step of a correct node that the module does not define. */
  Formula isUndefined() {
    return and(
        not(isDefined()),
        forAll(steps.faults.entrySet(), fault -> fault.getKey().implies(fault.getValue().get())));
  }

  @Override
  public Map<String, Formula> violations() {
    Map<String, Formula> violations = route().violations();
    paths.ifPresent(
        its ->
            its.violations()
                .forEach((name, violation) -> violations.merge(name, violation, Formula::or)));
    new WholeRun(this)
        .violations()
        .forEach((name, violation) -> violations.put(name, and(isDefined(), violation)));
    return violations;
  }

  @Override
  public List<JudgedRoute> judgedRoutes() {
    return paths.map(ReplyPaths::judgedRoutes).orElseGet(() -> route().judgedRoutes());
  }

  @Override
  public Formula isAcceptedRoute(List<NodeId> path) {
    return paths.map(its -> its.follows(path)).orElseGet(() -> route().isAcceptedRoute(path));
  }

  @Override
  public Formula acceptedEnd(boolean source) {
    return route().acceptedEnd(source);
  }

  @Override
  public Optional<Formula> find(NodeId name) {
    return names.find(name);
  }

  Formula acceptedRouteHas(NodeId node) {
    return paths
        .map(its -> its.visits(node))
        .orElseGet(() -> setup.outline().listsPath() ? route().lists(names.of(node)) : FALSE);
  }

  /** The accepted route has this source and this target. */
  Formula isFor(Arc ends) {
    return and(route().has("source", ends.from()), route().has("target", ends.to()));
  }

  /** The formula's run accepts the route that the Java accepted on receiving this packet. */
  Formula accepts(Route accepted, Value packet) {
    return setup.outline().listsPath()
        ? isAcceptedRoute(accepted.path())
        : and(isFor(packet.query().ends()), paths.map(its -> its.isLike(accepted)).orElse(TRUE));
  }

  /** None of these nodes sends a second packet of a kind, apart from its own queries. */
  Formula sendsOnce(Predicate<NodeId> among) {
    return forAll(
        transmissions,
        frame ->
            among.test(frame.node)
                    && !frame.isDiscovery()
                    && sentBy(frame.node, frame.kind).indexOf(frame) > 0
                ? not(frame.happens)
                : TRUE);
  }

  /** The constraints that this solution breaks, of those too numerous to state beforehand. */
  List<Formula> refinements(Solution solution) {
    List<Formula> terms = derivations.refinements(solution, frames.makes);
    return terms.isEmpty() ? paths.map(its -> its.refinements(solution)).orElse(terms) : terms;
  }
}
