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
 * wrongly. So each route that the Java or TLC has accepted is pinned: the formula must have a run
 * that accepts the same route.
 *
 * @param routes how many different routes were within the solver's bounds
 * @param missing the routes that the formula cannot accept, as text
 */
public record Pins(int routes, List<String> missing) {

  /** A route that was accepted in one case of the scenario. */
  public record Pin(Scenario chosen, Accepted accepted) {}

  /** Checks each pin against the formula . */
  public static Pins check(Scenario scenario, List<Pin> pins, Deadline deadline) {
    deadline.begin("accepting the routes of the runs");
    List<String> missing = new ArrayList<>();
    int routes = 0;
    for (Instance instance :
        Instances.of(scenario, SolverOptions.DEFAULT).limit(Scenario.MOST_CASES).toList()) {
      List<Pin> own =
          pins.stream()
              .filter(pin -> instance.covers(pin.chosen()) && instance.hasRoomFor(pin.accepted()))
              .distinct()
              .toList();
      routes += own.size();
      List<Pin> left = unsatisfied(instance, own, deadline);
      unsatisfied(instance.withMadeUpQuery(), left, deadline)
          .forEach(
              pin ->
                  missing.add(
                      pin.chosen().network().path(pin.accepted().route().path())
                          + " "
                          + pin.accepted().packet()));
    }
    return new Pins(routes, missing);
  }

  private static List<Pin> unsatisfied(Instance instance, List<Pin> pins, Deadline deadline) {
    try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
      return pins.stream().filter(pin -> !isSatisfiable(search, pin)).toList();
    } catch (Deadline.Expired e) {
      throw new NoVerdict(
          e.getMessage() + ". Try fewer --runs, a smaller network or a longer --timeout");
    }
  }

  private static boolean isSatisfiable(InstanceSearch search, Pin pin) {
    Accepted accepted = pin.accepted();

    Problem problem = search.whole();
    Formula goal =
        Formula.and(
            problem.formula.links.are(search.instance.linksOf(pin.chosen().network())),
            problem.formula.accepts(accepted.route(), accepted.packet()),
            Formula.forAll(
                accepted.route().violations().keySet().stream()
                    .filter(name -> !name.equals(Route.TABLES))
                    .toList(),
                problem::violation));
    return problem.solve(List.of(goal), Z3.ANY_EFFORT).isPresent();
  }
}
