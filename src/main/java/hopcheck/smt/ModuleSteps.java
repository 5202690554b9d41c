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
import hopcheck.formula.Sort;
import hopcheck.module.Evaluation;
import hopcheck.module.ModuleError;
import hopcheck.module.Outline;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Reaction;
import hopcheck.module.Symbols;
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
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The receptions of a module's formula. What a node does with a frame is what the module's Receive
 * evaluates to over that frame's unknowns. A correct node uses a transmission exactly when a frame
 * makes it send.
 */
final class ModuleSteps {
  /** A node takes a frame in: by a step of its own or, as an adversary may, at once. */
  private record Hearing(
      NodeId node,
      Transmission<Fields> frame,
      Formula happens,
      Formula time,
      Optional<Reception<Fields>> step) {}

  /** The steps that could end the run by accepting a route, each with whether it is the one. */
  final List<Member<Fields>> acceptances = new ArrayList<>();

  /**
   * The steps that could end the run by being undefined: whether each is the one, and when it is
   * undefined.
   */
  final Map<Formula, Supplier<Formula>> faults = new LinkedHashMap<>();

  private final ModuleRuns runs;
  private final ModuleFrames frames;
  private final Names names;
  private final Symbols symbols;
  private final Evaluation evaluation;

  ModuleSteps(ModuleRuns runs, ModuleFrames frames) {
    this.runs = runs;
    this.frames = frames;
    this.names = runs.names;
    this.symbols = runs.symbols;
    this.evaluation = runs.evaluation;
  }

  void addAll() {
    Map<Hearing, Memories.Entry> hearings = new LinkedHashMap<>();
    runs.nodes().stream()
        .flatMap(this::hearingsAt)
        .forEach(hearing -> hearings.put(hearing, reserve(hearing)));
    hearings.forEach(this::take);
  }

  /** An adversary that never has to check a frame needs no memory, and so no steps. */
  private Stream<Hearing> hearingsAt(NodeId v) {
    List<Reception<Fields>> queued = runs.receptionsAt(v);
    runs.facts.add(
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
    if (runs.isCorrect(v) || queued.isEmpty()) {
      return steps;
    }
    runs.sentBy(v)
        .forEach(
            own ->
                runs.memories.add(
                    v,
                    and(own.happens, own.sender.is(names.of(v))),
                    own.time,
                    evaluation.remembered(Val.of(v), own.packet)));
    return Stream.concat(
        steps,
        runs.transmissions.stream()
            .filter(
                frame ->
                    frame.audience.containsKey(v) && runs.wary(v, names.of(frame.node)) == FALSE)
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
            runs.isCorrect(hearing.node())
                ? evaluation.receive(node, memory, sender, packet)
                : evaluation.screen(node, memory, sender, packet));
  }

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

  private Memories.Entry reserve(Hearing hearing) {
    return runs.memories.reserve(
        hearing.node(),
        hearing.time(),
        react(hearing, runs.anyMemory).map(Reaction::facts).orElse(List.of()),
        example -> {
          Map<String, Val> query = new HashMap<>(hearing.frame().packet.fields());
          query
              .keySet()
              .retainAll(
                  runs.setup.outline().changesQuery() ? List.of() : ProtocolModule.QUERY.keySet());
          int longest =
              example.fields().values().stream()
                  .mapToInt(value -> value instanceof Val.Sequence list ? list.items().size() : 0)
                  .max()
                  .orElse(0);
          return Outline.unknown(
              symbols,
              hearing.node() + "." + example.kind(),
              example.kind(),
              Objects.requireNonNull(runs.setup.module().facts().get(example.kind())),
              new Fields(query),
              longest);
        });
  }

  private void take(Hearing hearing, Memories.Entry reserved) {
    Optional<Reaction> reaction =
        react(hearing, runs.memories.before(hearing.node(), hearing.time()));
    Formula undefined = reaction.map(Reaction::undefined).orElse(TRUE);
    List<Member<Fields>> left = reaction.map(Reaction::facts).orElse(List.of());
    reaction.ifPresent(step -> requireForeseen(step, hearing.frame().packet));
    if (!runs.isCorrect(hearing.node())) {
      Formula passes = and(not(undefined), not(reaction.map(Reaction::rejects).orElse(TRUE)));
      hearing
          .step()
          .ifPresent(r -> runs.facts.add(r.kept.is(runs.wary(r.node, r.sender()).implies(passes))));
      runs.facts.add(runs.memories.areLeft(reserved, and(hearing.happens(), not(undefined)), left));
      return;
    }
    Reception<Fields> r = hearing.step().orElseThrow();
    Formula faulty = Sort.BOOLEAN.unknown(r.frame.name + ".undefined.at." + r.node);
    runs.facts.add(faulty.implies(and(r.happens, atOnce(r.time, runs.end.time))));
    faults.put(
        faulty,
        () -> or(undefined, reaction.map(step -> sendsAnothersTerm(r, step)).orElse(FALSE)));
    Formula acts = and(r.happens, not(faulty));
    runs.facts.add(runs.memories.areLeft(reserved, acts, left));
    reaction.ifPresent(
        step -> {
          step.sends().forEach(send -> mustSend(r, and(acts, send.when()), send));
          for (Member<Fields> accepted : step.routes()) {
            Formula chosen = Sort.BOOLEAN.unknown(r.frame.name + ".accepted.at." + r.node);
            runs.facts.add(
                chosen.implies(and(acts, accepted.when(), atOnce(r.time, runs.end.time))));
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
    if (!(keepsQuery || runs.setup.outline().changesQuery())
        || step.sends().stream()
            .anyMatch(send -> frames.kindOf(send).broadcast() != send.to().isEmpty())) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "only on lists of more than %d items does the module change a query or address a packet otherwise, which the solver cannot follow"
                  .formatted(runs.setup.outline().room())));
    }
  }

  /** Two inequalities are far quicker for the solver than one equation. */
  private static Formula atOnce(Formula one, Formula other) {
    return and(one.atMost(other), other.atMost(one));
  }

  /** If a correct node sends upon a reception, one of its frames must carry the packet. */
  private void mustSend(Reception<Fields> r, Formula sends, Reaction.Send send) {
    List<Transmission<Fields>> slots =
        runs.sentBy(r.node, frames.kindOf(send)).stream()
            .filter(frame -> !frame.isDiscovery())
            .toList();
    if (slots.isEmpty() && sends != FALSE) {
      throw new NoVerdict(
          new Reason.BeyondModel(
              "a node sends a "
                  + send.packet().kind()
                  + " only once it has more facts than the solver plans for"));
    }
    List<Formula> choices = new ArrayList<>();
    for (Transmission<Fields> frame : slots) {
      Formula carries =
          and(
              sends,
              frame.happens,
              atOnce(frame.time, r.time),
              send.to().map(to -> frame.to.is(symbols.name(to))).orElse(TRUE),
              evaluation.equal(frame.packet, send.packet()));
      if (carries != FALSE) {
        Formula chosen = Sort.BOOLEAN.unknown(frame.name + ".for." + r.frame.name);
        runs.facts.add(chosen.implies(carries));
        frame.causes.add(new Transmission.Cause<>(r, chosen, carries, send.packet()));
        choices.add(chosen);
      }
    }
    runs.facts.add(sends.implies(exists(choices, chosen -> chosen)));
  }

  /** The node sends a term under another's key that it has never received. */
  private Formula sendsAnothersTerm(Reception<Fields> now, Reaction step) {
    return exists(
        step.sends(),
        send ->
            exists(
                runs.derivations.termsIn(send.packet()),
                held -> {
                  Formula term = held.term();
                  Formula received =
                      exists(
                          runs.receptionsAt(now.node),
                          r ->
                              and(
                                  r == now ? TRUE : r.happensBefore(now.time),
                                  exists(
                                      runs.derivations.termsIn(r.packet()),
                                      old -> and(old.when(), old.term().is(term)))));
                  return and(
                      send.when(),
                      held.when(),
                      term.isMadeBy(Constructor.SEAL),
                      not(symbols.hasKeyFor(term, names.of(now.node)::is)),
                      not(received));
                }));
  }
}
