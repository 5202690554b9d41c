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
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Operators Paths and Routes of module DvSrp: the paths by which the accepted reply could have
 * come. A DV-SRP reply lists no nodes, and an adversary may have heard the same bytes over several
 * paths.
 *
 * <p>A property is violated only if no such path satisfies it, and there are too many paths to
 * list. So the solver chooses one path that violates it. If the solution also has a path that
 * satisfies it, a refinement rules that solution out, and the solver tries again.
 */
final class ReplyPaths {
  /**
   * The path that the solver chooses, from its start up to one frame.
   *
   * @param chosen whether the path leads through this frame
   * @param crossed how many nodes it has
   * @param real whether it began at the target and each of its links was up
   * @param looped whether it has a loop that includes a correct node
   * @param visited the nodes on it
   * @param exposed those of them that are correct or have a correct node after them. To come back
   *     to one of these is a loop
   * @param along for a route that the scenario forbids, whether the path has kept to it so far
   */
  private record SymbolicPath(
      Formula chosen,
      Formula crossed,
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

  final Formula violatesLength = Sort.BOOLEAN.unknown("length.violated");
  final Formula violatesLoopFreedom = Sort.BOOLEAN.unknown("loop-freedom.violated");

  /** No other path outranks the chosen one, so a scenario's own property may judge it. */
  private final Formula isPreferred = Sort.BOOLEAN.unknown("path.preferred");

  private final DvSrp model;
  private final List<List<NodeId>> forbidden;
  private final Map<Transmission<DvPacket>, SymbolicPath> symbolicPaths = new HashMap<>();

  ReplyPaths(DvSrp model) {
    this.model = model;
    this.forbidden = model.instance.scenario().forbiddenRoutes();
  }

  void build() {
    for (Transmission<DvPacket> frame : replies()) {
      model.facts.add(
          symbolic(frame)
              .chosen()
              .implies(model.isCorrect(frame.node) ? byCause(frame) : byChoice(frame)));
    }
    SymbolicPath whole = symbolic(model.accepted());
    model.facts.add(byCause(model.accepted()));
    model.facts.add(violatesLength.implies(not(hasTrueLength(whole.real(), whole.crossed()))));
    model.facts.add(violatesLoopFreedom.implies(whole.looped()));
  }

  /** The chosen path has the same nodes as this one, and the same length. */
  Formula crosses(List<NodeId> path) {
    SymbolicPath whole = symbolic(model.accepted());
    return and(
        whole.crossed().is(path.size()),
        forAll(model.nodes(), v -> whole.visited().apply(v).is(Formula.of(path.contains(v)))));
  }

  /** The chosen path is this route, which must be one that the scenario forbids. */
  Formula follows(List<NodeId> route) {
    SymbolicPath whole = symbolic(model.accepted());
    return route.size() > replies().size() + 1
        ? FALSE
        : and(whole.along().apply(route), whole.crossed().is(route.size()));
  }

  /**
   * Operator JudgedRoutes: the chosen path, with each number of hops that the source may believe.
   *
   * @param withActual whether to tell the true lengths apart too, which makes many more forms
   */
  List<JudgedRoute> judgedRoutes(boolean withActual) {
    SymbolicPath whole = symbolic(model.accepted());
    Function<Formula, Formula> contains =
        name ->
            exists(model.nodes(), v -> and(name.is(model.names.of(v)), whole.visited().apply(v)));
    List<JudgedRoute> forms = new ArrayList<>();
    for (int limit = 0; limit <= model.maxNodes; limit++) {
      Formula believed = and(isPreferred, model.accepted().packet.limit().is(limit));
      long hops = limit - 1L;
      BiConsumer<Formula, Optional<Quotient>> add =
          (applies, actual) ->
              forms.add(
                  new JudgedRoute(
                      and(believed, applies), contains, hops, Quotient.of(hops), actual));
      add.accept(withActual ? not(whole.real()) : TRUE, Optional.empty());
      for (int nodes = 1; withActual && nodes <= replies().size() + 1; nodes++) {
        add.accept(
            and(whole.real(), whole.crossed().is(nodes)), Optional.of(Quotient.of(nodes - 1L)));
      }
    }
    return forms;
  }

  /**
   * The facts that this solution breaks by ignoring a better path. As in operator Preferring, a
   * path of the length that the source believes ranks first, and then a path with no loop.
   */
  List<Formula> refinements(Solution solution) {
    SymbolicPath whole = symbolic(model.accepted());
    List<Formula> refinements = new ArrayList<>();
    for (Path path : pathsOf(model.accepted(), solution)) {
      List<NodeId> nodes = path.nodes();
      Formula real =
          and(
              isTarget(nodes.get(0)),
              forAll(nodes.size() - 1, i -> wasUp(nodes.get(i), nodes.get(i + 1))));
      Formula trueLength = hasTrueLength(real, whole.crossed().sort.of(nodes.size()));
      refinements.add(not(and(violatesLength, path.condition(), trueLength)));
      if (isLoopFree(nodes)) {
        Formula outranked = and(not(trueLength), hasTrueLength(whole.real(), whole.crossed()));
        refinements.add(and(violatesLoopFreedom, path.condition()).implies(outranked));
      }
      if (!model.instance.scenario().ownProperties().isEmpty()) {
        Formula chosenIsTrue = hasTrueLength(whole.real(), whole.crossed());
        Formula winsTie = and(Formula.of(isLoopFree(nodes)), whole.looped());
        Formula outranks = trueLength.is(chosenIsTrue).then(winsTie, trueLength);
        refinements.add(not(and(isPreferred, path.condition(), outranks)));
      }
    }
    return refinements.stream().filter(refinement -> !solution.satisfies(refinement)).toList();
  }

  // The chosen path. The solver must be able to choose any path that the TLA+ has. Allowing more
  // is safe: it can only add attacks, and the Java replays each attack.

  /** A correct node's reply continues the path of the reply that caused it, or starts a new one. */
  private Formula byCause(Transmission<DvPacket> frame) {
    return exists(
        frame.causes,
        cause -> {
          Reception<DvPacket> r = cause.reception();
          return and(
              cause.chosen(),
              continues(frame, r.node, Optional.of(r.frame).filter(f -> !f.isRequest())));
        });
  }

  /** An adversary's reply continues the path of a reply that it heard, or starts a new one. */
  private Formula byChoice(Transmission<DvPacket> own) {
    NodeId m = own.node;
    Formula anyHashed = exists(replies(), f -> and(suppliesHash(f, own), isSurelyOnward(f, own)));
    Formula anySameChain =
        exists(replies(), f -> and(hasSameChain(f, own), isSurelyOnward(f, own)));
    Function<Transmission<DvPacket>, Formula> onward =
        f ->
            and(
                or(suppliesHash(f, own), and(hasSameChain(f, own), not(anyHashed))),
                or(isReturned(f, own), not(symbolic(f).visited().apply(m))));
    Formula isRepeat = isRepeat(own);
    return or(
        exists(
            replies(),
            f ->
                and(
                    isRepeat.then(model.repeats(own, f), onward.apply(f)),
                    continues(own, m, Optional.of(f)))),
        and(
            not(isRepeat),
            or(ownsAnchor(own), not(anySameChain)),
            continues(own, m, Optional.empty())));
  }

  /** A frame's path is that of the frame before it, if there is one, followed by node v. */
  private Formula continues(
      Transmission<DvPacket> frame, NodeId v, Optional<Transmission<DvPacket>> before) {
    SymbolicPath symbolic = symbolic(frame);
    SymbolicPath old =
        before
            .map(this::symbolic)
            .orElse(
                new SymbolicPath(
                    TRUE,
                    symbolic.crossed().sort.of(0),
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

  /** A reply that has crossed so many nodes of a route, from the target's end, comes to v next. */
  private Formula isNextOn(List<NodeId> route, NodeId v, Formula crossed) {
    return exists(
        Math.min(route.size(), replies().size() + 1),
        i -> and(crossed.is(i), Formula.of(route.get(route.size() - 1 - i).equals(v))));
  }

  /**
   * A heard reply surely counts as an origin of the adversary's own: it was sent back to the
   * adversary, or it was sent before the adversary's first reply and so cannot have crossed it.
   */
  private Formula isSurelyOnward(Transmission<DvPacket> heard, Transmission<DvPacket> own) {
    Transmission<DvPacket> first = model.sentBy(own.node, PacketKind.REPLY).get(0);
    return or(isReturned(heard, own), own == first ? TRUE : heard.time.below(first.time));
  }

  private SymbolicPath symbolic(Transmission<DvPacket> frame) {
    return symbolicPaths.computeIfAbsent(
        frame,
        f -> {
          String name = f.name + ".way.";
          Map<String, Formula> flags = new HashMap<>();
          Function<String, Formula> flag =
              key -> flags.computeIfAbsent(name + key, Sort.BOOLEAN::unknown);
          return new SymbolicPath(
              flag.apply("chosen"),
              Sort.upTo(replies().size() + 2L).unknown(name + "crossed"),
              flag.apply("real"),
              flag.apply("looped"),
              v -> flag.apply("visited." + v),
              v -> flag.apply((model.isCorrect(v) ? "visited." : "exposed.") + v),
              route -> flag.apply("along." + forbidden.indexOf(route)));
        });
  }

  // The paths in one solution. Each must be a path that the TLA+ has, since it rules attacks out.
  // Missing some is safe.

  private List<Path> pathsOf(Transmission<DvPacket> frame, Solution solution) {
    List<Path> paths = new ArrayList<>();
    if (model.isCorrect(frame.node)) {
      Reception<DvPacket> cause = frame.causeIn(solution).reception();
      List<Path> before =
          cause.frame.isRequest()
              ? List.of(new Path(List.of(), TRUE))
              : pathsOf(cause.frame, solution);
      return before.stream().map(path -> path.then(cause.node, frame.isCausedBy(cause))).toList();
    }
    NodeId m = frame.node;
    Function<Transmission<DvPacket>, Formula> live =
        f -> or(isReturned(f, frame), not(passedThrough(f, m, solution)));
    Formula noneHashed = not(exists(replies(), f -> and(suppliesHash(f, frame), live.apply(f))));
    Formula noneSameChain = not(exists(replies(), f -> and(hasSameChain(f, frame), live.apply(f))));
    Formula isRepeat = isRepeat(frame);
    for (Transmission<DvPacket> f : replies()) {
      Formula onward = or(suppliesHash(f, frame), and(hasSameChain(f, frame), noneHashed));
      Formula step = isRepeat.then(model.repeats(frame, f), onward);
      if (solution.satisfies(step)) {
        for (Path path : pathsOf(f, solution)) {
          Formula noEcho =
              or(Formula.of(!path.nodes().contains(m)), isReturned(f, frame), isRepeat);
          paths.add(path.then(m, and(step, noEcho)));
        }
      }
    }
    paths.add(new Path(List.of(m), and(not(isRepeat), or(ownsAnchor(frame), noneSameChain))));
    return paths.stream().filter(path -> solution.satisfies(path.condition())).toList();
  }

  /** A condition under which a reply has come from adversary m through correct nodes alone. */
  private Formula passedThrough(Transmission<DvPacket> frame, NodeId m, Solution solution) {
    if (!model.isCorrect(frame.node) || frame.isRequest() || !solution.satisfies(frame.happens)) {
      return Formula.of(frame.node.equals(m) && !frame.isRequest());
    }
    Reception<DvPacket> cause = frame.causeIn(solution).reception();
    return and(frame.isCausedBy(cause), passedThrough(cause.frame, m, solution));
  }

  // The conditions of operator Paths, which both of the above use.

  /** The adversary has heard a reply with the same hash chain as its own. */
  private Formula hasSameChain(Transmission<DvPacket> heard, Transmission<DvPacket> own) {
    return and(
        model.heard(own.node, heard, own.time),
        heard.packet.anchor().hasSeedOf(own.packet.anchor()));
  }

  /** The adversary could have computed the hash in its own reply from one that it has heard. */
  private Formula suppliesHash(Transmission<DvPacket> heard, Transmission<DvPacket> own) {
    return and(
        hasSameChain(heard, own),
        model.adversary.opened(own.node, heard).hash().precedes(own.packet.hash()));
  }

  /** The heard reply was addressed to the adversary, and has the route identifier of its own. */
  private Formula isReturned(Transmission<DvPacket> heard, Transmission<DvPacket> own) {
    return and(heard.to.is(model.names.of(own.node)), heard.packet.id().is(own.packet.id()));
  }

  private Formula isRepeat(Transmission<DvPacket> own) {
    return exists(replies(), frame -> model.repeats(own, frame));
  }

  private Formula ownsAnchor(Transmission<DvPacket> own) {
    return own.packet.anchor().owner().is(model.names.of(own.node));
  }

  private Formula isTarget(NodeId v) {
    return model.isTarget(v, model.accepted().packet);
  }

  private Formula wasUp(NodeId from, NodeId to) {
    return model.wasUp(new Arc(from, to));
  }

  /** The path is real, and the reply's limit is its number of nodes. */
  private Formula hasTrueLength(Formula real, Formula crossed) {
    Formula limit = model.accepted().packet.limit();
    int most = Math.min(model.maxNodes, replies().size() + 1);
    return and(real, exists(most + 1, n -> and(crossed.is(n), limit.is(n))));
  }

  private boolean isLoopFree(List<NodeId> path) {
    return IntStream.range(0, path.size())
        .mapToObj(i -> path.subList(i, path.lastIndexOf(path.get(i)) + 1))
        .noneMatch(part -> part.size() > 1 && part.stream().anyMatch(model::isCorrect));
  }

  private List<Transmission<DvPacket>> replies() {
    return model.transmissions.stream().filter(frame -> !frame.isRequest()).toList();
  }
}
