package hopcheck.smt;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.harness.Step;
import hopcheck.network.Arc;
import hopcheck.sim.Attack;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Answers questions about one instance in the cheapest way that settles them: first on small
 * subnetworks, and then with the whole formula.
 */
final class InstanceSearch implements AutoCloseable {
  /** The limit on Z3's work for a subnetwork, in its own steps. It comes to some seconds. */
  private static final int EFFORT_FOR_A_SUBNETWORK = 20_000_000;

  private static final int EFFORT_FOR_A_COUNT = 50_000_000;
  private static final int EFFORT_FOR_A_SIMPLER_RUN = 4_000_000;

  final Instance instance;
  private final Deadline deadline;
  private final List<Instance> subnetworks;
  private final Map<Instance, Problem> problems = new HashMap<>();

  InstanceSearch(Instance instance, Deadline deadline) {
    this.instance = instance;
    this.deadline = deadline;
    this.subnetworks = Subnetworks.of(instance);
  }

  /** A minimal run that violates a property, or none if it holds. */
  Optional<FoundRun> attack(String property) {
    Goal goal = Goal.violating(property).upToRenaming();

    List<Instance> smallest = subnetworks.stream().limit(1).toList();
    return attempts(instance, goal)
        .flatMap(attempt -> inSubnetworks(smallest, attempt).stream())
        .findFirst()
        .or(() -> inSubnetworks(subnetworks.stream().skip(1).toList(), goal))
        .or(() -> whole().find(goal, false, Z3.ANY_EFFORT))
        .map(run -> minimal(run, property));
  }

  /** A run in which a goal holds, if there is one. */
  Optional<FoundRun> run(Goal goal) {
    return inSubnetworks(subnetworks, goal).or(() -> whole().find(goal, false, Z3.ANY_EFFORT));
  }

  /** Like {@link #run}, but tries only the smallest formula, and with little effort. */
  Optional<FoundRun> runSoon(Goal goal) {
    Problem smallest = problem(subnetworks.isEmpty() ? instance : subnetworks.get(0));
    return smallest.find(goal, false, EFFORT_FOR_A_SIMPLER_RUN);
  }

  /**
   * Counts the networks of a family on which a property is violated. The solver finds an attack on
   * a network that is not yet counted, until there is none. The Java must confirm each attack, and
   * also tries it on the networks with more links, which saves most calls of the solver. Empty if
   * that takes too much effort.
   */
  OptionalInt countViolating(String property) {

    Problem problem = whole();
    List<Map<Arc, Integer>> open = new ArrayList<>(instance.members());
    int all = open.size();
    Formula counting = Sort.BOOLEAN.unknown("counting");
    Goal goal =
        new Goal(
            whole -> Formula.and(counting, whole.violation(property)),
            Goal.violating(property).confirm());
    Deque<Goal> goals = new ArrayDeque<>(List.of(goal.simple(), goal));
    while (!open.isEmpty() && !goals.isEmpty()) {
      Optional<FoundRun> run = problem.find(goals.element(), false, EFFORT_FOR_A_COUNT);
      if (run.isEmpty() && goals.size() == 1 && problem.gaveUp()) {
        return OptionalInt.empty();
      } else if (run.isEmpty()) {
        goals.remove();
        continue;
      }
      List<Step> steps = run.get().attackOn(property);
      Map<Arc, Integer> needed = instance.linksOf(run.get().neededAgainst(property));
      List<Map<Arc, Integer>> violating =
          open.stream()
              .filter(links -> links.entrySet().containsAll(needed.entrySet()))
              .filter(
                  links ->
                      Attack.works(instance.on(instance.member(links, Map.of())), steps, property))
              .toList();
      open.removeAll(violating);
      problem.add(
          counting.implies(Formula.not(Formula.exists(violating, problem.formula.links::are))));
    }
    return OptionalInt.of(all - open.size());
  }

  Problem whole() {
    return problem(instance);
  }

  @Override
  public void close() {
    problems.values().forEach(Problem::close);
  }

  /** Shrinks an attack. A formula for only its own links and nodes makes each question quick. */
  FoundRun minimal(FoundRun run, String property) {
    Instance small = run.instance().on(run.neededAgainst(property), run.nodes());
    try {
      Problem problem = problem(small);
      return attempts(small, Goal.violating(property))
          .flatMap(goal -> problem.find(goal, true, EFFORT_FOR_A_SUBNETWORK).stream())
          .findFirst()
          .orElse(run);
    } catch (Deadline.Expired e) {
      return run;
    }
  }

  /** Variants of a goal, the most constrained first. Only large networks get the hint of a walk. */
  private Stream<Goal> attempts(Instance of, Goal goal) {
    Stream<Goal> alongWalks =
        Subnetworks.walks(of.scenario()).stream()
            .filter(
                walk ->
                    !subnetworks.isEmpty()
                        && !instance.family()
                        && of.active().containsAll(walk)
                        && of.scenario().adversaries().stream()
                            .anyMatch(m -> walk.contains(m.id())))
            .map(goal::along);
    return Stream.concat(alongWalks, Stream.of(goal.simple(), goal));
  }

  private Optional<FoundRun> inSubnetworks(List<Instance> some, Goal goal) {
    return some.stream()
        .map(this::problem)
        .flatMap(problem -> problem.find(goal, false, EFFORT_FOR_A_SUBNETWORK).stream())
        .findFirst();
  }

  private Problem problem(Instance of) {
    return problems.computeIfAbsent(of, key -> new Problem(key.formula(), deadline));
  }
}
