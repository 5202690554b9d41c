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
import hopcheck.module.Evaluation;
import hopcheck.module.Integers;
import hopcheck.module.Val;
import hopcheck.module.Val.Fields;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Module ReplyPaths: the paths by which the accepted reply could have come. It lists no nodes, and
 * an adversary may have heard the same bytes over several paths.
 *
 * <p>A property is violated only if no such path satisfies it, and there are too many paths to
 * list. So the solver chooses one path that violates it. If the solution also has a path that
 * satisfies it, a refinement rules that solution out, and the solver tries again.
 */
final class ReplyPaths {
  /**
   * The reply's path that the solver chooses, from its start up to one frame's sender.
   *
   * @param chosen whether the path leads through this frame
   * @param crossed how many nodes it has
   * @param answered whether it began at the target
   * @param real whether it began at the target and each of its links was up
   * @param looped whether it has a loop that includes a correct node
   * @param visited the nodes on it
   * @param exposed the nodes on it that are correct or have a correct node after them. A return to
   *     one of these is a loop
   * @param along for a route that the scenario forbids, whether the path has kept to it so far
   */
  private record SymbolicPath(
      Formula chosen,
      Formula crossed,
      Formula answered,
      Formula real,
      Formula looped,
      Function<NodeId, Formula> visited,
      Function<NodeId, Formula> exposed,
      Function<List<NodeId>, Formula> along) {}

  /** One path in a solution, with a condition under which any other run has that path too. */
  private record Path(List<NodeId> nodes, Formula condition) {
    Path then(NodeId next, Formula step) {
      return new Path(
          Stream.concat(nodes.stream(), Stream.of(next)).toList(), and(condition, step));
    }
  }

  private final Formula violatesLength = Sort.BOOLEAN.unknown("length.violated");
  private final Formula beginsElsewhere = Sort.BOOLEAN.unknown("path.unanswered");
  private final Formula violatesLoopFreedom = Sort.BOOLEAN.unknown("loop-freedom.violated");

  /**
   * No other path is more favourable to the protocol, so a scenario's own property may judge the
   * chosen one.
   */
  private final Formula isPreferred = Sort.BOOLEAN.unknown("path.preferred");

  private final Runs model;
  private final Fields route;
  private final Formula accepted;

  private final SymbolicPath whole;
  private final Map<List<FrameSlot>, Evaluation.Lineage> lineages = new HashMap<>();
  private final List<List<NodeId>> forbidden;
  private final Map<FrameSlot, SymbolicPath> symbolicPaths = new HashMap<>();

  ReplyPaths(Runs model, Fields route, Formula accepted) {
    this.model = model;
    this.route = route;
    this.accepted = accepted;
    this.forbidden = model.instance.scenario().forbiddenRoutes();
    this.whole = unknownPath("accepted");
    for (FrameSlot frame : replies()) {
      model.facts.add(
          symbolic(frame)
              .chosen()
              .implies(model.isCorrect(frame.node) ? byCause(frame) : byChoice(frame)));
    }
    model.acceptances.forEach(
        (result, chosen) ->
            model.facts.add(
                chosen.implies(continues(whole, result.turn().node(), result.turn().heard()))));
  }

  /**
   * For each property, the condition that the route violates it. A solution is a real violation
   * only if it breaks no {@link #refinements}.
   */
  Map<String, Formula> violations() {
    Formula unanswered =
        exists(
            model.acceptances.entrySet(),
            one -> {
              FrameSlot reply = one.getKey().turn().heard().orElseThrow();
              Formula madeElsewhere =
                  and(
                      beginsElsewhere,
                      not(whole.answered()),
                      model.evaluation.isForgeable(model.names.value(reply.sender), reply.packet));
              return and(one.getValue(), or(not(isAnswered(reply.packet)), madeElsewhere));
            });
    return Map.of(
        Route.LENGTH,
        and(accepted, violatesLength, not(hasTrueLength(whole.real(), whole.crossed()))),
        Route.LOOP_FREEDOM,
        and(accepted, violatesLoopFreedom, whole.looped()),
        Route.FRESHNESS,
        and(accepted, unanswered));
  }

  /** Variable answered: since the query, its target has sent what this reply stems from. */
  private Formula isAnswered(Fields reply) {
    return exists(
        replies(),
        answer ->
            !model.isCorrect(answer.node) || isTarget(answer.node) == FALSE
                ? FALSE
                : and(
                    answer.happensBefore(model.end),
                    isTarget(answer.node),
                    model.evaluation.stemsFrom(reply, answer.packet),
                    exists(
                        model.queries.asked(),
                        q ->
                            and(
                                model.isLatest(q, route, model.end),
                                model.links.timeOf(q.event()).below(answer.time)))));
  }

  Formula visits(NodeId node) {
    return whole.visited().apply(node);
  }

  /**
   * The chosen path has the same nodes and length as this route, and the source believes it to have
   * as many hops.
   */
  Formula isLike(Route other) {
    return and(
        believedHops().map(hops -> hops.is(other.hops())).orElse(TRUE),
        whole.crossed().is(other.path().size()),
        forAll(model.nodes(), v -> visits(v).is(Formula.of(other.path().contains(v)))));
  }

  /** The chosen path is this route, which must be one that the scenario forbids. */
  Formula follows(List<NodeId> path) {
    return path.size() > replies().size() + 1
        ? FALSE
        : and(accepted, whole.along().apply(path), whole.crossed().is(path.size()));
  }

  /** Operator JudgedRoutes: the chosen path, with each number of nodes that it may have. */
  List<JudgedRoute> judgedRoutes() {
    Function<Formula, Formula> contains =
        name -> exists(model.nodes(), v -> and(name.is(model.names.of(v)), visits(v)));
    List<JudgedRoute> forms = new ArrayList<>();
    for (int nodes = 2; nodes <= replies().size() + 1; nodes++) {
      Quotient actual = Quotient.of(nodes - 1L);
      Quotient hops = believedHops().map(believed -> Quotient.of(believed, 1)).orElse(actual);
      Formula applies = and(accepted, isPreferred, whole.crossed().is(nodes));
      forms.add(
          new JudgedRoute(and(applies, whole.real()), contains, hops, hops, Optional.of(actual)));
      forms.add(
          new JudgedRoute(and(applies, not(whole.real())), contains, hops, hops, Optional.empty()));
    }
    return forms;
  }

  /**
   * Constraints that rule this solution out if the reply also has a path that is more favourable to
   * the protocol than the chosen one: operator MostInnocent.
   */
  List<Formula> refinements(Solution solution) {
    List<Formula> refinements = new ArrayList<>();
    List<Path> paths = new ArrayList<>();
    model.acceptances.forEach(
        (result, chosen) -> {
          if (solution.satisfies(chosen)) {
            pathsOf(result.turn().heard().orElseThrow(), solution)
                .forEach(path -> paths.add(path.then(result.turn().node(), chosen)));
          }
        });
    Formula anyJudged = or(violatesLength, violatesLoopFreedom, isPreferred);
    for (Path path : paths) {
      List<NodeId> nodes = path.nodes();
      Formula real =
          and(
              isTarget(nodes.get(0)),
              forAll(nodes.size() - 1, i -> wasUp(nodes.get(i), nodes.get(i + 1))));
      Formula outranks = FALSE;
      List<String> innocence = model.setup.outline().innocence();
      for (int i = innocence.size() - 1; i >= 0; i--) {
        boolean length = innocence.get(i).equals(Route.LENGTH);
        Formula keeps =
            length
                ? hasTrueLength(real, whole.crossed().sort.of(nodes.size()))
                : Formula.of(isLoopFree(nodes));
        outranks =
            keeps
                .is(length ? hasTrueLength(whole.real(), whole.crossed()) : not(whole.looped()))
                .then(outranks, keeps);
      }
      refinements.add(not(and(anyJudged, path.condition(), outranks)));
      refinements.add(not(and(beginsElsewhere, path.condition(), isTarget(nodes.get(0)))));
    }
    return refinements.stream().filter(refinement -> !solution.satisfies(refinement)).toList();
  }

  // The chosen path. The solver must be able to choose any path that the TLA+ has. Allowing more
  // is safe: it can only add attacks, and the Java replays each attack.

  /** A correct node's reply continues the path of the reply that caused it, or starts a new one. */
  private Formula byCause(FrameSlot frame) {
    return exists(
        frame.causes,
        cause ->
            and(cause.chosen(), continues(symbolic(frame), frame.node, continued(frame, cause))));
  }

  private static Optional<FrameSlot> continued(FrameSlot frame, FrameSlot.Cause cause) {
    return cause.heard().filter(heard -> heard.kind.equals(frame.kind));
  }

  /** An adversary's reply continues the path of a reply that it heard, or starts a new one. */
  private Formula byChoice(FrameSlot own) {
    NodeId m = own.node;
    Formula anyComputable =
        exists(replies(), f -> and(isComputable(f, own), isSurelyOnward(f, own)));
    Formula anyAlike = exists(replies(), f -> and(isAlike(f, own), isSurelyOnward(f, own)));
    Function<FrameSlot, Formula> onward =
        f ->
            and(
                or(isComputable(f, own), and(isAlike(f, own), not(anyComputable))),
                or(isReturned(f, own), not(symbolic(f).visited().apply(m))));
    Formula isRepeat = isRepeat(own);
    return or(
        exists(
            replies(),
            f ->
                and(
                    isRepeat.then(model.repeats(own, f), onward.apply(f)),
                    continues(symbolic(own), m, Optional.of(f)))),
        and(
            not(isRepeat),
            or(isForgeable(own), not(anyAlike)),
            continues(symbolic(own), m, Optional.empty())));
  }

  /** A path is that of the frame before it, if there is one, followed by node v. */
  private Formula continues(SymbolicPath symbolic, NodeId v, Optional<FrameSlot> before) {
    SymbolicPath old =
        before
            .map(this::symbolic)
            .orElse(
                new SymbolicPath(
                    TRUE,
                    symbolic.crossed().sort.of(0),
                    isTarget(v),
                    isTarget(v),
                    FALSE,
                    u -> FALSE,
                    u -> FALSE,
                    route -> TRUE));
    Function<NodeId, Formula> visited = u -> or(old.visited().apply(u), Formula.of(u.equals(v)));
    Function<NodeId, Formula> exposed = model.isCorrect(v) ? visited : old.exposed();
    return and(
        old.chosen(),
        symbolic.crossed().is(old.crossed().plus(1)),
        symbolic.answered().is(old.answered()),
        symbolic.real().is(and(old.real(), before.map(f -> wasUp(f.node, v)).orElse(TRUE))),
        symbolic.looped().is(or(old.looped(), old.exposed().apply(v))),
        forAll(model.nodes(), u -> symbolic.visited().apply(u).is(visited.apply(u))),
        forAll(model.nodes(), u -> symbolic.exposed().apply(u).is(exposed.apply(u))),
        forAll(
            forbidden,
            route ->
                symbolic
                    .along()
                    .apply(route)
                    .is(and(old.along().apply(route), isNextOn(route, v, old.crossed())))));
  }

  /** Node v is next on the route, after {@code crossed} nodes counted from the target's end. */
  private Formula isNextOn(List<NodeId> route, NodeId v, Formula crossed) {
    return exists(
        Math.min(route.size(), replies().size() + 1),
        i -> and(crossed.is(i), Formula.of(route.get(route.size() - 1 - i).equals(v))));
  }

  /**
   * The heard reply's path can surely be continued by the adversary's own reply: it was sent back
   * to the adversary, or it was sent before the adversary's first reply and so cannot have crossed
   * it.
   */
  private Formula isSurelyOnward(FrameSlot heard, FrameSlot own) {
    FrameSlot first = model.sentBy(own.node, own.kind).get(0);
    return or(isReturned(heard, own), own == first ? TRUE : heard.time.below(first.time));
  }

  private SymbolicPath symbolic(FrameSlot frame) {
    return symbolicPaths.computeIfAbsent(frame, f -> unknownPath(f.name));
  }

  private SymbolicPath unknownPath(String of) {
    String name = of + ".way.";
    Map<String, Formula> flags = new HashMap<>();
    Function<String, Formula> flag =
        key -> flags.computeIfAbsent(name + key, Sort.BOOLEAN::unknown);
    return new SymbolicPath(
        flag.apply("chosen"),
        Sort.upTo(replies().size() + 2L).unknown(name + "crossed"),
        flag.apply("answered"),
        flag.apply("real"),
        flag.apply("looped"),
        v -> flag.apply("visited." + v),
        v -> flag.apply((model.isCorrect(v) ? "visited." : "exposed.") + v),
        route -> flag.apply("along." + forbidden.indexOf(route)));
  }

  // The paths in one solution. Each must be a path that the TLA+ has, since it rules attacks out.
  // Missing some is safe.

  private List<Path> pathsOf(FrameSlot frame, Solution solution) {
    List<Path> paths = new ArrayList<>();
    if (model.isCorrect(frame.node)) {
      FrameSlot.Cause cause = causeIn(frame, solution);
      return continued(frame, cause)
          .map(heard -> pathsOf(heard, solution))
          .orElse(List.of(new Path(List.of(), TRUE)))
          .stream()
          .map(path -> path.then(frame.node, cause.chosen()))
          .toList();
    }
    NodeId m = frame.node;
    Function<FrameSlot, Formula> live =
        f -> or(isReturned(f, frame), not(passedThrough(f, m, solution)));
    Formula noneComputable =
        not(exists(replies(), f -> and(isComputable(f, frame), live.apply(f))));
    Formula noneAlike = not(exists(replies(), f -> and(isAlike(f, frame), live.apply(f))));
    Formula isRepeat = isRepeat(frame);
    for (FrameSlot f : replies()) {
      Formula onward = or(isComputable(f, frame), and(isAlike(f, frame), noneComputable));
      Formula step = isRepeat.then(model.repeats(frame, f), onward);
      if (solution.satisfies(step)) {
        for (Path path : pathsOf(f, solution)) {
          Formula noEcho =
              or(Formula.of(!path.nodes().contains(m)), isReturned(f, frame), isRepeat);
          paths.add(path.then(m, and(step, noEcho)));
        }
      }
    }
    paths.add(new Path(List.of(m), and(not(isRepeat), or(isForgeable(frame), noneAlike))));
    return paths.stream().filter(path -> solution.satisfies(path.condition())).toList();
  }

  /** A condition under which a reply has come from adversary m through correct nodes alone. */
  private Formula passedThrough(FrameSlot frame, NodeId m, Solution solution) {
    if (!model.isCorrect(frame.node) || frame.isBroadcast() || !solution.satisfies(frame.happens)) {
      return Formula.of(frame.node.equals(m) && !frame.isBroadcast());
    }
    FrameSlot.Cause cause = causeIn(frame, solution);
    return and(
        cause.chosen(),
        continued(frame, cause).map(heard -> passedThrough(heard, m, solution)).orElse(FALSE));
  }

  private static FrameSlot.Cause causeIn(FrameSlot frame, Solution solution) {
    return frame.causes.stream()
        .filter(cause -> solution.satisfies(cause.chosen()))
        .findFirst()
        .orElseThrow();
  }

  // The conditions of operator OwnPaths, for both the chosen path and the paths in a solution.

  private Evaluation.Lineage lineage(FrameSlot heard, FrameSlot own) {
    return lineages.computeIfAbsent(
        List.of(heard, own),
        pair -> model.evaluation.lineage(model.opened(own.node, heard), own.packet));
  }

  /** The adversary has heard this frame, and the module counts it as the same reply as its own. */
  private Formula isAlike(FrameSlot heard, FrameSlot own) {
    Formula known = heard.kind.equals(own.kind) ? model.heard(own.node, heard, own.time) : FALSE;
    return known == FALSE ? FALSE : and(known, lineage(heard, own).same());
  }

  private Formula isComputable(FrameSlot heard, FrameSlot own) {
    Formula alike = isAlike(heard, own);
    return alike == FALSE ? FALSE : and(alike, lineage(heard, own).computable());
  }

  private Formula isReturned(FrameSlot heard, FrameSlot own) {
    return heard.kind.equals(own.kind)
        ? and(heard.to.is(model.names.of(own.node)), lineage(heard, own).returned())
        : FALSE;
  }

  private Formula isRepeat(FrameSlot own) {
    return and(
        not(own.sender.is(model.names.of(own.node))),
        exists(replies(), frame -> model.repeats(own, frame)));
  }

  private Formula isForgeable(FrameSlot own) {
    return model.evaluation.isForgeable(Val.of(own.node), own.packet);
  }

  private Formula isTarget(NodeId v) {
    return model.names.is(model.symbols.name(route.get("target")), v);
  }

  private Formula wasUp(NodeId from, NodeId to) {
    return model.wasUp(new Arc(from, to), route);
  }

  private Optional<Formula> believedHops() {
    return Optional.ofNullable(route.fields().get("hops")).map(Integers::formula);
  }

  /** The path is real, and has as many links as the source believes. */
  private Formula hasTrueLength(Formula real, Formula crossed) {
    return and(
        real,
        believedHops()
            .map(hops -> exists(replies().size() + 1, n -> and(crossed.is(n + 1L), hops.is(n))))
            .orElse(TRUE));
  }

  private boolean isLoopFree(List<NodeId> path) {
    return IntStream.range(0, path.size())
        .mapToObj(i -> path.subList(i, path.lastIndexOf(path.get(i)) + 1))
        .noneMatch(part -> part.size() > 1 && part.stream().anyMatch(model::isCorrect));
  }

  private List<FrameSlot> replies() {
    return model.transmissions.stream().filter(frame -> !frame.isBroadcast()).toList();
  }
}
