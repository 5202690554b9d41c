package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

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
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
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
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.OwnProperty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Module ProtocolSystem as a formula, for any protocol's module. It knows no protocol: what a node
 * does with a frame is what the module's Receive evaluates to over that frame's unknowns.
 *
 * <p>Each node gets a fixed number of transmissions. A correct node uses one exactly when a frame
 * that it receives makes it send. An adversary uses one whenever it likes, for any packet that it
 * can make.
 */
final class ModuleRuns extends Runs<Fields> {
  /** A node takes a frame in: by a step of its own or, as an adversary may, at once. */
  private record Hearing(
      NodeId node,
      Transmission<Fields> frame,
      Formula happens,
      Formula time,
      Optional<Reception<Fields>> step) {}

  private final Setup setup;
  private final Symbols symbols;
  private final Evaluation evaluation;
  private final Queries queries;
  private final Memories memories;
  private final Derivations derivations = new Derivations(this);
  private final List<PacketKind> kinds;

  /** A memory about which nothing is known. A step over it shows all that the step could do. */
  private final Val anyMemory;

  /** For each frame of an adversary's, whether it is sent and is no repeat. */
  private final Map<Transmission<Fields>, Formula> makes = new LinkedHashMap<>();

  /** The steps that could end the run by accepting a route, each with whether it is the one. */
  private final List<Member<Fields>> acceptances = new ArrayList<>();

  /**
   * The steps that could end the run by being undefined: whether each is the one, and when it is
   * undefined.
   */
  private final Map<Formula, Supplier<Formula>> faults = new LinkedHashMap<>();

  private final Transmission<Fields> end;
  private final Map<Solution, Symbols.Reader> readers = new HashMap<>();

  /** A module may test a query's number, so the adversaries choose it. */
  private final Formula madeUpNumber = Sort.INTEGER.unknown("made-up.query");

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
  }

  /** How many items a list in a packet can have. A fact's may have one more. */
  private int room() {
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
      nodes().forEach(v -> kinds.forEach(kind -> addFrames(v, kind)));
      queries.asked().forEach(this::discover);
      Map<Hearing, Memories.Entry> hearings = new LinkedHashMap<>();
      nodes().stream()
          .flatMap(this::hearingsAt)
          .forEach(hearing -> hearings.put(hearing, reserve(hearing)));
      hearings.forEach(this::take);
      transmissions.stream()
          .filter(frame -> !frame.isDiscovery())
          .forEach(
              frame ->
                  facts.add(
                      frame.happens.implies(
                          isCorrect(frame.node)
                              ? exists(frame.causes, Transmission.Cause::chosen)
                              : maySend(frame))));
      Formula accepts =
          and(exists(acceptances, Member::when), not(exists(faults.keySet(), one -> one)));
      route = judged(accepts);
    } catch (ModuleError e) {
      throw setup.module().located(e, "");
    }
  }

  private AcceptedRoute judged(Formula ends) {
    Optional<Fields> last =
        acceptances.isEmpty()
            ? Optional.empty()
            : Optional.of(evaluation.oneOf(acceptances).record());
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
        (from, to) -> isLink(from, to, wasUp),
        1);
  }

  // Frames.

  private void addFrames(NodeId v, PacketKind kind) {
    boolean free = setup.outline().changesQuery();
    if (!isCorrect(v)) {
      addFrames(
          v,
          kind,
          adversary(v).limit(kind),
          name ->
              free
                  ? Outline.anyQuery(symbols, name)
                  : header(queries.among(queries.all(), name, facts)));
    } else if (free) {
      addFrames(
          v,
          kind,
          Slots.of(instance.scenario(), setup, kind) * queries.all().size(),
          name -> Outline.anyQuery(symbols, name));
    } else {
      for (Queries.Query q : queries.all()) {
        Fields header = header(queries.of(q));
        if (maySend(v, kind, header)) {
          addFrames(
              v,
              kind,
              q.isAsked() ? Slots.of(instance.scenario(), setup, kind) : 1,
              name -> header);
        }
      }
    }
  }

  /** Whether some packet of a query could make a correct node send this kind. */
  private boolean maySend(NodeId v, PacketKind kind, Fields query) {
    Val sender = symbols.unknown("sender", Type.NAME, 0);
    return kinds.stream()
        .flatMap(
            heard ->
                tried(
                    () ->
                        evaluation.receive(
                            Val.of(v), anyMemory, sender, unknownPacket("any", heard, query)))
                    .stream())
        .flatMap(step -> step.sends().stream())
        .anyMatch(send -> send.packet().kind().equals(kind.name()));
  }

  /** These frames are interchangeable, so using them in order loses no run. */
  private void addFrames(NodeId v, PacketKind kind, int count, Function<String, Fields> query) {
    Transmission<Fields> previous = null;
    for (int i = 0; i < count; i++) {
      String name = v + "." + kind.name() + (sentBy(v, kind).size() + 1);
      boolean anyName =
          !isCorrect(v) && (adversary(v).repeats() || !adversary(v).identities().isEmpty());
      Transmission<Fields> frame =
          new Transmission<>(
              name,
              v,
              kind,
              Sort.BOOLEAN.unknown(name),
              Sort.INTEGER.unknown(name + ".time"),
              anyName ? names.sort().unknown(name + ".sender") : names.of(v),
              unknownPacket(name, kind, query.apply(name)));
      if (previous != null) {
        facts.add(frame.happens.implies(previous.happensBefore(frame.time)));
      }
      transmit(frame);
      previous = frame;
    }
  }

  private Fields unknownPacket(String name, PacketKind kind, Fields query) {
    return Outline.unknown(
        symbols,
        name,
        kind.name(),
        Objects.requireNonNull(setup.module().packets().get(kind.name())),
        query,
        room());
  }

  /** The source, target and number of one of the {@link Queries}. */
  private Fields header(Formula query) {
    Formula number =
        queries.select(query, q -> q.isAsked() ? Sort.INTEGER.of(q.number()) : madeUpNumber);
    return new Fields(
        Map.of(
            "source",
            names.value(queries.source(query)),
            "target",
            names.value(queries.target(query)),
            "query",
            number.isConstant()
                ? Val.of(number.constant)
                : new Val.Unknown(Type.Base.INT, number)));
  }

  /** Action Discover. Everything in it is known. */
  private void discover(Queries.Query query) {
    NodeId v = names.read(query.source(), Solution.OF_CONSTANTS);
    Formula time = links.timeOf(query.event());
    Reaction start = evaluation.start(header(queries.of(query)));
    memories.add(v, TRUE, time, start.facts());
    if (start.undefined() != FALSE
        || start.sends().stream().anyMatch(send -> send.when() != TRUE)) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "what Start sends depends on which links a network of this family has"));
    }
    for (Reaction.Send send : start.sends()) {
      Transmission<Fields> frame =
          new Transmission<>(
              v + ".asks" + query.number(),
              v,
              kindOf(send),
              TRUE,
              time,
              names.of(v),
              send.packet());
      send.to().ifPresent(to -> facts.add(frame.to.is(symbols.name(to))));
      transmit(frame);
    }
  }

  private PacketKind kindOf(Reaction.Send send) {
    return instance.scenario().vocabulary().packet(send.packet().kind());
  }

  /**
   * Action Send: an adversary sends a packet that it can make, or repeats a frame that it has
   * heard.
   */
  private Formula maySend(Transmission<Fields> own) {
    Adversary m = adversary(own.node);
    Formula named =
        or(
            m.can(Adversary.Power.SPOOF)
                ? names.isName(own.sender)
                : own.sender.is(names.of(own.node)),
            exists(m.identities(), name -> own.sender.is(names.of(name))));
    Formula made = m.repeats() ? Sort.BOOLEAN.unknown(own.name + ".made") : TRUE;
    makes.put(own, and(own.happens, made));
    Formula repeats =
        exists(
            m.repeats() ? sentOfKind(own.kind) : List.<Transmission<Fields>>of(),
            frame -> {
              Formula known = heard(own.node, frame, own.time);
              return known == FALSE
                  ? FALSE
                  : and(
                      known,
                      own.sender.is(frame.sender),
                      own.isRequest() ? TRUE : own.to.is(frame.to),
                      evaluation.equal(own.packet, frame.packet));
            });
    return made.then(
        and(
            named,
            names.isName(own.to),
            forAll(valuesIn(own.packet, Type.Base.NAME), name -> names.isName(symbols.name(name))),
            derivations.canMake(own)),
        repeats);
  }

  private List<Transmission<Fields>> sentOfKind(PacketKind kind) {
    return transmissions.stream().filter(frame -> frame.kind.equals(kind)).toList();
  }

  private static List<Val> valuesIn(Fields packet, Type.Base type) {
    return packet.fields().values().stream()
        .flatMap(
            value -> value instanceof Val.Sequence list ? list.items().stream() : Stream.of(value))
        .filter(value -> value.isA(type))
        .toList();
  }

  // Steps.

  /** An adversary that never has to check a frame needs no memory, and so no steps. */
  private Stream<Hearing> hearingsAt(NodeId v) {
    List<Reception<Fields>> queued = receptionsAt(v);
    facts.add(
        forAll(
            queued.size(),
            i ->
                forAll(
                    i,
                    j ->
                        and(queued.get(i).happens, queued.get(j).happens)
                            .implies(
                                or(
                                    queued.get(i).time.below(queued.get(j).time),
                                    queued.get(j).time.below(queued.get(i).time))))));
    Stream<Hearing> steps =
        queued.stream().map(r -> new Hearing(v, r.frame, r.happens, r.time, Optional.of(r)));
    if (isCorrect(v) || queued.isEmpty()) {
      return steps;
    }
    sentBy(v)
        .forEach(
            own ->
                memories.add(
                    v,
                    and(own.happens, own.sender.is(names.of(v))),
                    own.time,
                    evaluation.remembered(Val.of(v), own.packet)));
    return Stream.concat(
        steps,
        transmissions.stream()
            .filter(
                frame -> frame.audience.containsKey(v) && wary(v, names.of(frame.node)) == FALSE)
            .map(
                frame ->
                    new Hearing(
                        v,
                        frame,
                        and(frame.happens, frame.audience.getOrDefault(v, FALSE)),
                        frame.time,
                        Optional.empty())));
  }

  /** What the module makes of a frame. Empty if it is undefined for every such frame. */
  private Optional<Reaction> react(Hearing hearing, Val memory) {
    Val node = Val.of(hearing.node());
    Val sender = names.value(hearing.frame().sender);
    Fields packet = hearing.frame().packet;
    return tried(
        () ->
            isCorrect(hearing.node())
                ? evaluation.receive(node, memory, sender, packet)
                : evaluation.screen(node, memory, sender, packet));
  }

  private static Optional<Reaction> tried(Supplier<Reaction> step) {
    try {
      return Optional.of(step.get());
    } catch (ModuleError e) {
      if (!e.dependsOnValues()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private Memories.Entry reserve(Hearing hearing) {
    return memories.reserve(
        hearing.node(),
        hearing.time(),
        react(hearing, anyMemory).map(Reaction::facts).orElse(List.of()),
        example -> {
          Map<String, Val> query = new HashMap<>(hearing.frame().packet.fields());
          query
              .keySet()
              .retainAll(
                  setup.outline().changesQuery() ? List.of() : ProtocolModule.QUERY.keySet());
          int longest =
              example.fields().values().stream()
                  .mapToInt(value -> value instanceof Val.Sequence list ? list.items().size() : 0)
                  .max()
                  .orElse(0);
          return Outline.unknown(
              symbols,
              hearing.node() + "." + example.kind(),
              example.kind(),
              Objects.requireNonNull(setup.module().facts().get(example.kind())),
              new Fields(query),
              longest);
        });
  }

  private void take(Hearing hearing, Memories.Entry reserved) {
    Optional<Reaction> reaction = react(hearing, memories.before(hearing.node(), hearing.time()));
    Formula undefined = reaction.map(Reaction::undefined).orElse(TRUE);
    List<Member<Fields>> left = reaction.map(Reaction::facts).orElse(List.of());
    reaction.ifPresent(step -> requireForeseen(step, hearing.frame().packet));
    if (!isCorrect(hearing.node())) {
      Formula passes = and(not(undefined), not(reaction.map(Reaction::rejects).orElse(TRUE)));
      hearing.step().ifPresent(r -> facts.add(r.kept.is(wary(r.node, r.sender()).implies(passes))));
      facts.add(memories.areLeft(reserved, and(hearing.happens(), not(undefined)), left));
      return;
    }
    Reception<Fields> r = hearing.step().orElseThrow();
    Formula faulty = Sort.BOOLEAN.unknown(r.frame.name + ".undefined.at." + r.node);
    facts.add(faulty.implies(and(r.happens, atOnce(r.time, end.time))));
    faults.put(
        faulty,
        () -> or(undefined, reaction.map(step -> sendsAnothersTerm(r, step)).orElse(FALSE)));
    Formula acts = and(r.happens, not(faulty));
    facts.add(memories.areLeft(reserved, acts, left));
    reaction.ifPresent(
        step -> {
          step.sends().forEach(send -> mustSend(r, and(acts, send.when()), send));
          for (Member<Fields> accepted : step.routes()) {
            Formula chosen = Sort.BOOLEAN.unknown(r.frame.name + ".accepted.at." + r.node);
            facts.add(chosen.implies(and(acts, accepted.when(), atOnce(r.time, end.time))));
            acceptances.add(new Member<>(chosen, accepted.value()));
          }
        });
  }

  /**
   * The frames and facts were laid out by the module's outline. A step that does not fit would be
   * lost unseen.
   */
  private void requireForeseen(Reaction step, Fields atHand) {
    boolean keepsQuery =
        Stream.concat(
                step.sends().stream().map(Reaction.Send::packet),
                step.facts().stream().map(Member::value))
            .allMatch(
                made ->
                    ProtocolModule.QUERY.keySet().stream()
                        .allMatch(
                            field -> evaluation.equal(made.get(field), atHand.get(field)) == TRUE));
    if (!(keepsQuery || setup.outline().changesQuery())
        || step.sends().stream()
            .anyMatch(send -> kindOf(send).broadcast() != send.to().isEmpty())) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "only on lists of more than %d items does the module change a query or address a packet otherwise, which the solver cannot follow"
                  .formatted(setup.outline().room())));
    }
  }

  /** Two inequalities are far quicker for the solver than one equation. */
  private static Formula atOnce(Formula one, Formula other) {
    return and(one.atMost(other), other.atMost(one));
  }

  /** If a correct node sends upon a reception, one of its frames must carry the packet. */
  private void mustSend(Reception<Fields> r, Formula sends, Reaction.Send send) {
    List<Transmission<Fields>> frames =
        sentBy(r.node, kindOf(send)).stream().filter(frame -> !frame.isDiscovery()).toList();
    if (frames.isEmpty() && sends != FALSE) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "a node sends a "
                  + send.packet().kind()
                  + " only once it has more facts than the solver plans for"));
    }
    List<Formula> choices = new ArrayList<>();
    for (Transmission<Fields> frame : frames) {
      Formula carries =
          and(
              sends,
              frame.happens,
              atOnce(frame.time, r.time),
              send.to().map(to -> frame.to.is(symbols.name(to))).orElse(TRUE),
              evaluation.equal(frame.packet, send.packet()));
      if (carries != FALSE) {
        Formula chosen = Sort.BOOLEAN.unknown(frame.name + ".for." + r.frame.name);
        facts.add(chosen.implies(carries));
        frame.causes.add(new Transmission.Cause<>(r, chosen, carries, send.packet()));
        choices.add(chosen);
      }
    }
    facts.add(sends.implies(exists(choices, chosen -> chosen)));
  }

  /** The node sends a term under another's key that it has never received. */
  private Formula sendsAnothersTerm(Reception<Fields> now, Reaction step) {
    return exists(
        step.sends(),
        send ->
            exists(
                derivations.termsIn(send.packet()),
                held -> {
                  Formula term = held.term();
                  Formula received =
                      exists(
                          receptionsAt(now.node),
                          r ->
                              and(
                                  r == now ? TRUE : r.happensBefore(now.time),
                                  exists(
                                      derivations.termsIn(r.packet()),
                                      old -> and(old.when(), old.term().is(term)))));
                  return and(
                      send.when(),
                      held.when(),
                      term.isMadeBy(Constructor.SEAL),
                      not(symbols.hasKeyFor(term, names.of(now.node)::is)),
                      not(received));
                }));
  }

  // Questions.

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
        exists(faults.keySet(), one -> one),
        forAll(faults.entrySet(), fault -> fault.getKey().implies(fault.getValue().get())));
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

  @Override
  boolean hasMetrics() {
    return true;
  }

  @Override
  List<Formula> refinements(Solution solution) {
    return derivations.refinements(solution, makes);
  }

  @Override
  Value.Fields describe(Transmission<Fields> frame, Solution solution) {
    return (Value.Fields)
        Value.ofPlain(readers.computeIfAbsent(solution, symbols::reader).fields(frame.packet));
  }

  /** Short lists, small numbers, real names, and noise wherever no real term is needed. */
  @Override
  List<Formula> preferences(Transmission<Fields> frame) {
    List<Formula> preferences = new ArrayList<>();
    for (long limit : List.of(1L << 24, 1000L)) {
      preferences.add(
          forAll(
              valuesIn(frame.packet, Type.Base.INT),
              n -> Integers.formula(n).isWithin(Sort.INTEGER.of(limit), Sort.INTEGER.of(0))));
    }
    for (int place = room() - 1; place >= 0; place--) {
      for (Val value : frame.packet.fields().values()) {
        preferences.add(value instanceof Val.Sequence list ? not(list.has(place)) : TRUE);
      }
    }
    preferences.add(
        forAll(valuesIn(frame.packet, Type.Base.NAME), name -> names.isNode(symbols.name(name))));
    preferences.add(
        forAll(valuesIn(frame.packet, Type.Base.INT), n -> not(Integers.formula(n).below(0))));
    derivations
        .termsIn(frame.packet)
        .forEach(
            held -> preferences.add(held.when().implies(held.term().isMadeBy(Constructor.NOISE))));
    preferences.removeIf(Formula::isConstant);
    return preferences;
  }
}
