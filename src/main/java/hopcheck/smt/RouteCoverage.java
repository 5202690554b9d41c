package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.harness.Route;
import hopcheck.result.NoVerdict;
import hopcheck.scenario.Scenario;
import hopcheck.trace.TraceReplayer.Accepted;
import java.util.ArrayList;
import java.util.List;

/**
 * The solver's part of the conform command. A formula that is too strict would clear a protocol
 * wrongly. So each route that the Java or TLC has accepted is put to the formula. It must have a
 * run that accepts the same route.
 *
 * @param routes how many different routes were within the solver's bounds
 * @param missing the routes that the formula cannot accept, as text
 */
public record RouteCoverage(int routes, List<String> missing) {

  /** A route that was accepted in one case of the scenario. */
  public record RouteInCase(Scenario chosen, Accepted accepted) {}

  /** Checks, for each route within the bounds, that the formula has a run that accepts it. */
  public static RouteCoverage check(
      Scenario scenario, List<RouteInCase> routes, Deadline deadline) {
    deadline.begin("accepting the routes of the runs");
    List<String> missing = new ArrayList<>();
    int count = 0;
    for (Instance instance :
        Instances.of(scenario, SolverOptions.DEFAULT).limit(Scenario.MOST_CASES).toList()) {
      List<RouteInCase> own =
          routes.stream()
              .filter(
                  route -> instance.covers(route.chosen()) && instance.hasRoomFor(route.accepted()))
              .distinct()
              .toList();
      count += own.size();
      List<RouteInCase> left = unsatisfied(instance, own, deadline);
      unsatisfied(instance.withMadeUpQuery(), left, deadline)
          .forEach(
              route ->
                  missing.add(
                      route.chosen().network().path(route.accepted().route().path())
                          + " "
                          + route.accepted().packet()));
    }
    return new RouteCoverage(count, missing);
  }

  private static List<RouteInCase> unsatisfied(
      Instance instance, List<RouteInCase> routes, Deadline deadline) {
    try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
      return routes.stream().filter(route -> !isSatisfiable(search, route)).toList();
    } catch (Deadline.Expired e) {
      throw new NoVerdict(
          e.getMessage() + ". Try fewer --runs, a smaller network or a longer --timeout");
    }
  }

  private static boolean isSatisfiable(InstanceSearch search, RouteInCase route) {
    Accepted accepted = route.accepted();

    Problem problem = search.whole();
    Formula goal =
        Formula.and(
            problem.formula.links.are(search.instance.linksOf(route.chosen().network())),
            problem.formula.accepts(accepted.route(), accepted.packet()),
            Formula.forAll(
                accepted.route().violations().keySet().stream()
                    .filter(name -> !name.equals(Route.TABLES))
                    .toList(),
                problem::violation));
    return problem.solve(List.of(goal), Z3.ANY_EFFORT).isPresent();
  }
}
