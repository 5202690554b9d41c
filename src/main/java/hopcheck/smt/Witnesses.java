package hopcheck.smt;

import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;

import hopcheck.formula.Formula;
import hopcheck.harness.Route;
import hopcheck.network.Arc;
import hopcheck.result.Caveat;
import hopcheck.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds witnesses: runs that accept a route. Without one, a property would hold vacuously. */
final class Witnesses {
  private final Scenario scenario;
  private final Set<String> routes = new LinkedHashSet<>();
  private final Set<Arc> routed = new HashSet<>();
  private final List<String> exemptCaveats = new ArrayList<>();
  private long casesWithNoRoute;

  Witnesses(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Looks for one witness for each source and target of an instance. */
  void find(InstanceSearch search) {
    boolean any = false;
    for (Arc ends : scenario.pairs()) {
      Optional<Run> run =
          search
              .runSoon(
                  problem ->
                      and(
                          problem.formula.isFor(ends),
                          isSimple(problem.formula),
                          crossesAnAdversary(problem)))
              .or(
                  () ->
                      search.run(
                          problem -> and(problem.formula.isFor(ends), isSimple(problem.formula))))
              .or(() -> search.run(problem -> problem.formula.isFor(ends)));
      if (run.isPresent()) {
        routes.add(scenario.network().path(run.get().route()));
        routed.add(ends);
        any = true;
      }
    }
    casesWithNoRoute += any ? 0 : search.instance.cases();
  }

  /**
   * Looks for an accepted route that a holding property does not apply to, and warns of it. Such a
   * route has a link that does not exist, so there is none if freshness holds.
   */
  void findExempt(InstanceSearch search, Collection<String> holding) {
    if (exemptCaveats.isEmpty()
        && holding.stream().anyMatch(Encoding.of(scenario).exemptions()::contains)
        && !holding.contains("freshness")
        && !search.proved().contains("freshness")) {
      search
          .run(problem -> problem.formula.isExempt())
          .ifPresent(
              run ->
                  exemptCaveats.addAll(
                      run.scenario()
                          .deploy()
                          .passedOver(List.of(run.route()), List.copyOf(holding))));
    }
  }

  List<String> routes() {
    return List.copyOf(routes);
  }

  List<Caveat> caveats() {
    List<Caveat> caveats = new ArrayList<>();
    if (casesWithNoRoute > 0) {
      caveats.add(new Caveat.CasesWithNoRoute(casesWithNoRoute));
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

  /** Such a witness shows that the protocol does not hold merely by shunning the adversary. */
  private static Formula crossesAnAdversary(Problem<?> problem) {
    Formula crosses =
        Formula.exists(problem.formula.adversaries.keySet(), problem.formula::acceptedRouteLists);
    return crosses == Formula.FALSE
        ? crosses
        : and(crosses, not(Formula.exists(Route.PROPERTIES, problem::violation)));
  }

  /** The best witness is a route that exists, in a run where no node sends two frames of a kind. */
  private static Formula isSimple(Runs<?> formula) {
    return and(not(formula.isExempt()), formula.sendsOnce(v -> true));
  }
}
