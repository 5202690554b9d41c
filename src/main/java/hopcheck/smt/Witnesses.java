package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.harness.Deployment;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.SourceRoute;
import hopcheck.result.Caveat;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds witnesses: runs that accept a route. Without one, a property would hold vacuously. */
final class Witnesses {
  private final Scenario scenario;
  private final Set<String> routes = new LinkedHashSet<>();
  private final Set<Arc> routed = new HashSet<>();
  private final List<String> exemptCaveats = new ArrayList<>();
  private final Set<List<Object>> done = new HashSet<>();
  private final Set<Instance> withNoRoute = new HashSet<>();

  Witnesses(Scenario scenario) {
    this.scenario = scenario;
  }

  /**
   * Looks for one witness for each source and target of an instance.
   *
   * @param ofFormula whether a verdict rests on the instance's formula, so that the witness must be
   *     a run of that
   */
  void find(InstanceSearch search, boolean ofFormula) {
    if (!done.add(List.of(search.instance, ofFormula))) {
      return;
    }
    boolean any = false;
    for (Arc ends : scenario.pairs()) {
      Optional<List<NodeId>> route =
          (ofFormula ? Optional.<List<NodeId>>empty() : played(search.instance.scenario(), ends))
              .or(
                  () ->
                      Instances.beyondSearch(scenario).isPresent()
                          ? Optional.empty()
                          : solved(search, ends).map(FoundRun::route));
      if (route.isPresent()) {
        routes.add(scenario.network().path(route.get()));
        routed.add(ends);
        any = true;
      }
    }
    if (!any) {
      withNoRoute.add(search.instance);
    }
    // In the Java's run the adversaries relay, which a limit of 0 forbids to the solver's.
    boolean mayRelay =
        scenario.adversaries().stream()
            .allMatch(
                one ->
                    scenario.vocabulary().packets().stream().allMatch(kind -> one.limit(kind) > 0));
    if (!any
        && ofFormula
        && mayRelay
        && played(search.instance.scenario(), scenario.pairs().get(0))
            .filter(path -> path.size() <= search.instance.maxHops())
            .isPresent()) {
      throw new NoVerdict(
          Reason.Disagreement.ofEngines(
              "The Java accepts a route, and the solver has no run that does"));
    }
  }

  /**
   * A route that the Java accepts when the adversaries follow the protocol. It tries a walk through
   * each adversary first, and then the whole network.
   */
  private static Optional<List<NodeId>> played(Scenario one, Arc ends) {
    Network network = one.network();
    Stream<Scenario> parts =
        one.adversaries().stream()
            .filter(m -> !Instances.drawsErrors(one))
            .map(m -> Set.copyOf(SourceRoute.links(Subnetworks.through(network, ends, m.id()))))
            .map(
                walk ->
                    one.on(
                        network.keeping(
                            arc -> walk.contains(arc) || walk.contains(arc.reversed()))));
    return Stream.concat(parts, Stream.of(one))
        .flatMap(part -> hopcheck.sim.Run.play(part.unscripted()).routes().stream())
        .map(Route::path)
        .filter(
            path -> path.get(0).equals(ends.from()) && path.get(path.size() - 1).equals(ends.to()))
        .findFirst();
  }

  private static Optional<FoundRun> solved(InstanceSearch search, Arc ends) {
    Function<Problem, Formula> simple =
        problem ->
            and(
                problem.formula.isFor(ends),
                not(problem.formula.route().isUnreal()),
                problem.formula.sendsOnce(v -> true));
    return search
        .runSoon(Goal.route(problem -> and(simple.apply(problem), crossesAnAdversary(problem))))
        .or(() -> search.run(Goal.route(simple)))
        .or(() -> search.run(Goal.route(problem -> problem.formula.isFor(ends))));
  }

  /**
   * The route passes through an adversary. Such a witness shows that the protocol does not hold
   * merely by avoiding adversaries.
   */
  private static Formula crossesAnAdversary(Problem problem) {
    Formula crosses =
        exists(problem.formula.adversaries.keySet(), problem.formula::acceptedRouteHas);
    return crosses == FALSE
        ? crosses
        : and(
            crosses,
            not(
                exists(
                    problem.formula.setup.outline().listsPath()
                        ? Route.PROPERTIES
                        : List.<String>of(),
                    problem::violation)));
  }

  /**
   * Looks for an accepted route that a holding property does not apply to, and warns of it. Such a
   * route has a link that does not exist, so there is none if freshness holds.
   */
  void findExempt(InstanceSearch search, Collection<String> holding) {
    Deployment deployment = search.instance.scenario().deploy();
    if (exemptCaveats.isEmpty()
        && !Collections.disjoint(holding, deployment.aboutRealRoutes())
        && !holding.contains(Route.FRESHNESS)) {
      search
          .run(Goal.route(problem -> problem.formula.route().isUnreal()))
          .ifPresent(
              run ->
                  exemptCaveats.addAll(
                      deployment.passedOver(
                          run.scenario().network(), List.of(run.route()), holding)));
    }
  }

  List<String> routes() {
    return List.copyOf(routes);
  }

  List<Caveat> caveats() {
    List<Caveat> caveats = new ArrayList<>();
    if (!withNoRoute.isEmpty()) {
      caveats.add(
          new Caveat.CasesWithNoRoute(withNoRoute.stream().mapToLong(Instance::cases).sum()));
    }
    scenario.pairs().stream()
        .filter(ends -> !routed.contains(ends))
        .map(
            ends ->
                new Caveat.NoRouteBetween(
                    scenario.network().name(ends.from()), scenario.network().name(ends.to())))
        .forEach(caveats::add);
    exemptCaveats.forEach(text -> caveats.add(new Caveat.OfModel(text)));
    return caveats;
  }
}
