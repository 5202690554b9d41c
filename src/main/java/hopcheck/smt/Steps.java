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
import hopcheck.module.Evaluation;
import hopcheck.module.ModuleError;
import hopcheck.module.Outline;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.module.Val.Member;
import hopcheck.network.NodeId;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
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

/**
 * The steps of the nodes in a formula. What a node does in one is what the module evaluates to over
 * the step's unknowns. A correct node uses a transmission exactly when a step makes it send.
 */
final class Steps {
  /**
   * A step that a node may take.
   *
   * @param heard the frame that it takes, if it takes one
   * @param atHand the packet, query or timer that it is about
   * @param operator evaluates the module for this step, given the node's memory
   */
  record Turn(
      String name,
      NodeId node,
      Optional<FrameSlot> heard,
      Fields atHand,
      Formula happens,
      Time time,
      Function<Val, Reaction> operator) {}

  /** A route or a table entry that a step of a correct node gives, under a condition. */
  record Result(Turn turn, Formula when, Fields value) {}

  final List<Result> routes = new ArrayList<>();
  final List<Result> entries = new ArrayList<>();

  /**
   * For each step of a correct node, a flag that the run ends there with an undefined step, and the
   * condition under which that step is undefined.
   */
  final Map<Formula, Supplier<Formula>> faults = new LinkedHashMap<>();

  final TimerFormula timers;
  private final Runs runs;
  private final Frames frames;
  private final Names names;
  private final Evaluation evaluation;
  private final Map<Turn, Memories.Entry> turns = new LinkedHashMap<>();
  private final Map<Turn, Reception> receptions = new HashMap<>();
  private final Map<Turn, FrameSlot> discoveries = new HashMap<>();

  Steps(Runs runs, Frames frames) {
    this.runs = runs;
    this.frames = frames;
    this.names = runs.names;
    this.evaluation = runs.evaluation;
    this.timers = new TimerFormula(runs);
  }

  void addAll() {
    runs.queries.asked().forEach(this::addDiscovery);
    runs.nodes().forEach(this::addHearings);
    for (NodeId v : runs.nodes()) {
      List<Turn> own =
          turns.keySet().stream()
              .filter(
                  turn ->
                      turn.node().equals(v)
                          && (receptions.containsKey(turn) || turn.heard().isEmpty()))
              .toList();
      runs.facts.add(
          forAll(
              own.size(),
              i ->
                  forAll(
                      i,
                      j ->
                          and(own.get(i).happens(), own.get(j).happens())
                              .implies(
                                  or(
                                      own.get(i).time().below(own.get(j).time()),
                                      own.get(j).time().below(own.get(i).time()))))));
    }
    turns.forEach(this::take);
    timers.addFacts();
  }

  private void addDiscovery(Queries.QueryTerms query) {
    NodeId v = names.read(query.source(), Solution.OF_CONSTANTS);
    Fields header = frames.header(runs.queries.of(query));
    Turn turn =
        new Turn(
            v + ".starts" + query.number(),
            v,
            Optional.empty(),
            header,
            TRUE,
            runs.links.timeOf(query.event()),
            memory -> evaluation.start(memory, header));
    Optional.ofNullable(frames.discoveries.get(query))
        .ifPresent(frame -> discoveries.put(turn, frame));
    reserve(turn, true);
  }

  /**
   * Adds a step for each frame that node v may hear. An adversary needs such steps only if it has
   * to check some frames. It then also remembers the frames that it sends, or overhears unchecked.
   */
  private void addHearings(NodeId v) {
    if (!runs.isCorrect(v) && !runs.screens(v)) {
      return;
    }
    for (Reception r : runs.receptionsAt(v)) {
      Turn turn = hearing(v, r.frame, r.happens, r.time);
      receptions.put(turn, r);
      reserve(turn, runs.isCorrect(v));
    }
    if (!runs.isCorrect(v)) {
      runs.sentBy(v)
          .forEach(
              own ->
                  runs.memories.add(
                      v,
                      and(own.happens, own.sender.is(names.of(v))),
                      own.time,
                      evaluation.remembered(Val.of(v), own.packet)));
      runs.transmissions.stream()
          .filter(frame -> frame.audience.containsKey(v) && !runs.queues(v, frame.node))
          .forEach(
              frame ->
                  reserve(
                      hearing(
                          v,
                          frame,
                          and(frame.happens, frame.audience.getOrDefault(v, FALSE)),
                          frame.time),
                      false));
    }
  }

  private Turn hearing(NodeId v, FrameSlot frame, Formula happens, Time time) {
    Val sender = names.value(frame.sender);
    return new Turn(
        frame.name + ".at." + v,
        v,
        Optional.of(frame),
        frame.packet,
        happens,
        time,
        memory ->
            runs.isCorrect(v)
                ? evaluation.receive(Val.of(v), memory, sender, frame.packet)
                : evaluation.screen(Val.of(v), memory, sender, runs.opened(v, frame)));
  }

  /** Evaluates a step. Empty if it is undefined whatever values its unknowns have. */
  static Optional<Reaction> tried(Supplier<Reaction> step) {
    try {
      return Optional.of(step.get());
    } catch (ModuleError e) {
      if (!e.dependsOnValues()) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** The fields of a record that are the same in every run. */
  static Fields knownFields(Fields record) {
    Map<String, Val> fields = new HashMap<>(record.fields());
    fields
        .values()
        .removeIf(value -> !(value instanceof Val.Known || value.equals(Val.of(List.of()))));
    return new Fields(fields);
  }

  /**
   * Gives a step unknowns for the facts that it could leave, and a further step for a timer that it
   * could set.
   */
  private void reserve(Turn turn, boolean setsTimers) {
    // An adversary remembers no more of a kind than the frames that it sends and hears.
    Val memory =
        runs.isCorrect(turn.node())
            ? runs.anyMemory
            : Outline.anyMemory(
                runs.setup.module(),
                runs.symbols,
                runs.room() + 1,
                Math.max(
                    2,
                    runs.kinds.stream()
                        .mapToInt(runs.adversary(turn.node())::limit)
                        .max()
                        .orElse(0)));
    Optional<Reaction> possible = tried(() -> turn.operator().apply(memory));
    turns.put(
        turn,
        runs.memories.reserve(
            turn.node(),
            turn.time(),
            possible.map(Reaction::facts).orElse(List.of()),
            example -> unknownLike(example, turn)));
    if (setsTimers && possible.filter(step -> !step.timers().isEmpty()).isPresent()) {
      reserve(timers.reserve(turn), false);
    }
  }

  private Fields unknownLike(Fields example, Turn turn) {
    Map<String, Val> query = new HashMap<>(turn.atHand().fields());
    query
        .keySet()
        .retainAll(runs.setup.outline().changesQuery() ? List.of() : ProtocolModule.QUERY.keySet());
    int longest =
        example.fields().values().stream()
            .mapToInt(value -> value instanceof Val.Sequence list ? list.items().size() : 0)
            .max()
            .orElse(0);
    return Outline.unknown(
        runs.symbols,
        turn.node() + "." + example.kind(),
        example.kind(),
        Objects.requireNonNull(runs.setup.module().facts().get(example.kind())),
        new Fields(query),
        longest);
  }

  private void take(Turn turn, Memories.Entry reserved) {
    Optional<Reaction> reaction =
        tried(() -> turn.operator().apply(runs.memories.before(turn.node(), turn.time())));
    Formula undefined = reaction.map(Reaction::undefined).orElse(TRUE);
    List<Member<Fields>> left = reaction.map(Reaction::facts).orElse(List.of());
    reaction.ifPresent(step -> requireForeseen(step, turn.atHand()));
    if (!runs.isCorrect(turn.node())) {
      Formula passes = and(not(undefined), not(reaction.map(Reaction::rejects).orElse(TRUE)));
      Optional.ofNullable(receptions.get(turn))
          .ifPresent(
              r ->
                  runs.facts.add(
                      r.kept.is(runs.mustCheck(r.node, r.frame.sender).implies(passes))));
      runs.facts.add(runs.memories.areLeft(reserved, and(turn.happens(), not(undefined)), left));
      return;
    }
    Formula faulty = Sort.BOOLEAN.unknown(turn.name() + ".undefined");
    runs.facts.add(faulty.implies(and(turn.happens(), turn.time().is(runs.end))));
    faults.put(
        faulty,
        () -> or(undefined, reaction.map(step -> sendsAnothersTerm(turn, step)).orElse(FALSE)));
    Formula acts = and(turn.happens(), not(faulty));
    runs.facts.add(runs.memories.areLeft(reserved, acts, left));
    timers.set(turn, acts, reaction.map(Reaction::timers).orElse(List.of()));
    reaction.ifPresent(
        step -> {
          step.sends().forEach(send -> mustSend(turn, and(acts, send.when()), send));
          step.routes()
              .forEach(
                  route -> routes.add(new Result(turn, and(acts, route.when()), route.value())));
          step.facts().stream()
              .filter(fact -> fact.value().kind().equals(ProtocolModule.TABLE_ENTRY))
              .forEach(
                  entry -> entries.add(new Result(turn, and(acts, entry.when()), entry.value())));
        });
  }

  /**
   * Refuses a step that changes a query or addresses a packet in a way that the module's {@link
   * Outline} did not show. The formula has no slots for it, and would silently miss its runs.
   */
  private void requireForeseen(Reaction step, Fields atHand) {
    boolean keepsQuery =
        Stream.concat(
                step.sends().stream().map(Reaction.Send::packet),
                step.facts().stream().map(Member::value))
            .allMatch(made -> runs.haveOneQuery(made, atHand) == TRUE);
    if (!(keepsQuery || runs.setup.outline().changesQuery())
        || step.sends().stream()
            .anyMatch(send -> frames.kindOf(send).broadcast() != send.to().isEmpty())) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "only on lists of more than %d items does the module change a query or address a packet otherwise, which the solver cannot follow"
                  .formatted(runs.setup.outline().room())));
    }
  }

  /** If a correct node sends in a step, one of its frames must carry the packet. */
  private void mustSend(Turn turn, Formula sends, Reaction.Send send) {
    List<FrameSlot> slots =
        runs.sentBy(turn.node(), frames.kindOf(send)).stream()
            .filter(
                frame ->
                    discoveries.containsKey(turn)
                        ? frame == discoveries.get(turn)
                        : !frame.isDiscovery())
            .toList();
    if (slots.isEmpty() && sends != FALSE) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "a node sends a "
                  + send.packet().kind()
                  + " only once it has more facts than the solver plans for"));
    }
    List<Formula> choices = new ArrayList<>();
    for (FrameSlot frame : slots) {
      Formula carries =
          and(
              sends,
              frame.happens,
              frame.time.is(turn.time()),
              send.to().map(to -> frame.to.is(runs.symbols.name(to))).orElse(TRUE),
              evaluation.equal(frame.packet, send.packet()));
      if (carries != FALSE) {
        Formula chosen = Sort.BOOLEAN.unknown(frame.name + ".for." + turn.name());
        runs.facts.add(chosen.implies(carries));
        frame.causes.add(new FrameSlot.Cause(turn.heard(), chosen));
        choices.add(chosen);
      }
    }
    runs.facts.add(sends.implies(exists(choices, chosen -> chosen)));
  }

  /** The node sends a term under another's key that it has never received. */
  private Formula sendsAnothersTerm(Turn now, Reaction step) {
    return exists(
        step.sends(),
        send ->
            exists(
                runs.derivations.termsIn(send.packet()),
                held -> {
                  Formula term = held.term();
                  Formula received =
                      exists(
                          runs.receptionsAt(now.node()),
                          r ->
                              and(
                                  r.happens,
                                  r.time.atMost(now.time()),
                                  exists(
                                      runs.derivations.termsIn(r.frame.packet),
                                      old -> and(old.when(), old.term().is(term)))));
                  return and(
                      send.when(),
                      held.when(),
                      term.isMadeBy(Constructor.SEAL),
                      not(runs.symbols.hasKeyFor(term, names.of(now.node())::is)),
                      not(received));
                }));
  }
}
