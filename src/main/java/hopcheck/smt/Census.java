package hopcheck.smt;

import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.sim.Attack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts the networks of a family on which a property is violated. */
final class Census {
  private Census() {}

  /**
   * The solver finds an attack on a network that is not yet counted, until there is none. The Java
   * must confirm each, and tries it on the networks with more links too, which saves most
   * questions.
   */
  static int count(Problem<?> problem, String property) {
    Instance instance = problem.formula.instance;
    List<Map<Arc, Integer>> open = new ArrayList<>(instance.members());
    int all = open.size();
    Term counting = Sort.BOOLEAN.unknown("counting");
    Term goal = Term.and(counting, problem.violation(property));
    while (!open.isEmpty()) {
      Optional<Run> run = problem.find(goal, false);
      if (run.isEmpty()) {
        break;
      }
      List<Step> steps = run.get().attackOn(property);
      Map<Arc, Integer> needed = run.get().linksNeededAgainst(property);
      List<Map<Arc, Integer>> violating =
          open.stream()
              .filter(links -> links.entrySet().containsAll(needed.entrySet()))
              .filter(links -> Attack.works(instance.with(links), steps, property))
              .toList();
      open.removeAll(violating);
      problem.add(counting.implies(Term.not(Term.exists(violating, problem.formula.links::are))));
    }
    return all - open.size();
  }
}
