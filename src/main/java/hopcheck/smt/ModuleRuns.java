package hopcheck.smt;

import java.util.Set;
import java.util.TreeSet;
import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Constructor;
import hopcheck.formula.Formula;
import hopcheck.formula.Solution;
import hopcheck.formula.Sort;
import hopcheck.harness.Route;
import hopcheck.harness.Value;
import hopcheck.module.Evaluation;
import hopcheck.module.Integers;
import hopcheck.module.ModuleError;
import hopcheck.module.Outline;
import hopcheck.module.Setup;
import hopcheck.module.Symbols;
import hopcheck.module.Type;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.Bound;
import hopcheck.scenario.OwnProperty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Module ProtocolSystem as a formula, for any protocol's module. It knows no protocol. {@link
 * ModuleFrames} and {@link ModuleSteps} state its facts, and this class the questions about them.
 */
final class ModuleRuns extends Runs<Fields> {

  final Setup setup;
  final Symbols symbols;
  final Evaluation evaluation;
  final Queries queries;
  final Memories memories;
  final Derivations derivations = new Derivations(this);
  final List<PacketKind> kinds;

  /** A memory about which nothing is known. A step over it shows all that the step could do. */
  final Val anyMemory;

  final Transmission<Fields> end;
  private final ModuleFrames frames;
  private final ModuleSteps steps;
private final PlainPackets plain;
  private final Map<Solution, Symbols.Reader> readers = new HashMap<>();

  private @Nullable AcceptedRoute route;

  ModuleRuns(Instance instance) {
    super(instance);
    List<Setup> choices =
        instance.choices().stream().map(choice -> choice.deploy().module().orElseThrow()).toList();
    setup = choices.get(0);
    symbols = names.symbols;
    evaluation = new Evaluation(setup.module(), symbols, new ModuleSurroundings(this, choices));
    queries = new Queries(instance.scenario().events(), instance.madeUpQuery(), names, links);
    memories = new Memories(evaluation);
    kinds = instance.scenario().vocabulary().packets();
    anyMemory =
        Outline.anyMemory(setup.module(), symbols, room() + 1, setup.outline().factsOfAKind());
    NodeId nobody = instance.network().stranger();
    end =
        new Transmission<>(
            "end",
            nobody,
            PacketKind.REPLY,
            TRUE,
            Sort.INTEGER.unknown("end.time"),
            names.of(nobody),
            new Fields(Map.of()));
    frames = new ModuleFrames(this);
    steps = new ModuleSteps(this, frames);
plain = new PlainPackets(this, choices);
  }

  /** How many items a list in a packet can have. A fact's may have one more. */
  int room() {
    return instance.maxHops();
  }

  @Override
  List<Bound> bounds() {
    Map<PacketKind, Integer> slots = new LinkedHashMap<>();
    boolean inAll = setup.outline().changesQuery();
    kinds.forEach(
        kind ->
            slots.put(
                kind,
                Slots.of(instance.scenario(), setup, kind) * (inAll ? queries.asked().size() : 1)));
    boolean lists =
        Stream.of(setup.module().packets(), setup.module().facts())
            .flatMap(all -> all.values().stream())
            .flatMap(kind -> kind.values().stream())
            .anyMatch(Type::sequence);
    return List.of(new Bound.ListsAndSends(lists ? room() : 0, slots, inAll));
  }

  @Override
  void build() {
    try {
      facts.add(
          forAll(queries.all(), q -> and(names.isName(q.source()), names.isName(q.target()))));
      frames.addAll();
      steps.addAll();
      transmissions.stream()
          .filter(frame -> !frame.isDiscovery())
          .forEach(
              frame ->
                  facts.add(
                      frame.happens.implies(
                          isCorrect(frame.node)
                              ? exists(frame.causes, Transmission.Cause::chosen)
                              : frames.maySend(frame))));
      Formula accepts =
          and(
              exists(steps.acceptances, Member::when),
              not(exists(steps.faults.keySet(), one -> one)));
      route = judged(accepts);
    } catch (ModuleError e) {
      throw setup.module().located(e, "");
    }
  }

  private AcceptedRoute judged(Formula ends) {
    Optional<Fields> last =
        steps.acceptances.isEmpty()
            ? Optional.empty()
            : Optional.of(evaluation.oneOf(steps.acceptances).record());
    // Operator AskedFor: the query is the latest, by the end of the run, with the route's ends.
    Function<Queries.Query, Formula> isLatest =
        q ->
            last.map(
                    fields ->
                        and(
                            symbols.name(fields.get("source")).is(q.source()),
                                symbols.name(fields.get("target")).is(q.target()),
                            links.timeOf(q.event()).below(end.time),
                                not(queries.isReplaced(queries.of(q), end.time))))
                .orElse(FALSE);
    Function<Arc, Formula> wasUp =
        link ->
            exists(
                queries.asked(),
                q ->
                    and(
                        isLatest.apply(q),
                        links.upBetween(link, links.timeOf(q.event()), end.time)));
    return new AcceptedRoute(
        evaluation,
        symbols,
        instance.scenario().vocabulary().properties(),
        last,
        and(ends, exists(queries.asked(), isLatest)),
        (from, to) -> isLink(from, to, links::linked),
        (from, to) -> isLink(from, to, wasUp), setup.metrics().unit());
  }

  private AcceptedRoute route() {
    return Objects.requireNonNull(route);
  }

  @Override
  Transmission<Fields> accepted() {
    return end;
  }

  @Override
  Formula isUndefined() {
    return and(
        exists(steps.faults.keySet(), one -> one),
        forAll(steps.faults.entrySet(), fault -> fault.getKey().implies(fault.getValue().get())));
  }

  @Override
  public Map<String, Formula> violations() {
    return route().violations();
  }

  @Override
  public List<JudgedRoute> judgedRoutes(OwnProperty property) {
    return route().judgedRoutes(property);
  }

  @Override
  public Formula isAcceptedRoute(List<NodeId> path) {
    return route().isAcceptedRoute(path);
  }

  @Override
  public Formula acceptedEnd(boolean source) {
    return route().acceptedEnd(source);
  }

  @Override
  Formula acceptedRouteLists(NodeId node) {
    return setup.outline().listsPath() ? route().lists(names.of(node)) : FALSE;
  }

  @Override
  Formula isFor(Arc ends) {
    return and(route().has("source", ends.from()), route().has("target", ends.to()));
  }

  @Override
  Formula accepts(Route accepted, Value packet) {
    return setup.outline().listsPath()
        ? isAcceptedRoute(accepted.path())
        : isFor(new Arc(packet.get("source").node(), packet.get("target").node()));
  }

  @Override Formula isExempt() { return route().isUnreal(); }

@Override boolean hasMetrics() {
    return true;
  }

  @Override
  List<Formula> refinements(Solution solution) {
    return derivations.refinements(solution, frames.makes);
  }

  @Override
  Value.Fields describe(Transmission<Fields> frame, Solution solution) {
    Map<String, Object> fields = readers.computeIfAbsent(solution, symbols::reader).fields(frame.packet);
return (Value.Fields) Value.ofPlain(fields, instance.scenario().deploy().terms().describe());
  }

  @Override List<Formula> preferences(Transmission<Fields> frame) { return plain.preferences(frame); }
}
