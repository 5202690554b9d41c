package hopcheck.smt;

import hopcheck.result.Bound;
import hopcheck.scenario.Adversary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.TRUE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.exists;
import static hopcheck.formula.Formula.forAll;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

/**
 * Raises the bounds that the user has not stated, step by step, for the properties that the usual ones have cleared. The first step adds a made-up
 * query. Each further one adds a packet of each kind and a hop, and allows a second made-up name. Z3's work is limited, so this ends soon and always the same way.
 */
final class LargerBounds {
  /** Beyond this total {@link Instance#size}, the larger formulas take seconds even to write. */
  private static final int LARGEST = 400;

  private static final int MOST_STEPS = 3;

  /** The limits on Z3's work, in its own steps. Ten million take a second or two. */
  private static final int EFFORT_FOR_A_MADE_UP_QUERY = 40_000_000;

  private static final int EFFORT_FOR_MORE_PACKETS = 8_000_000;

  private final List<Instance> instances;
  private final SolverOptions options;
  private final Deadline deadline;

  /** For each property, how many steps it has withstood. */
  private final Map<String, Integer> withstood = new LinkedHashMap<>();

  LargerBounds(List<Instance> instances, SolverOptions options, Deadline deadline) {
    this.instances = instances;
    this.options = options;
    this.deadline = deadline;
  }

  /**
   * Searches until no property is left or the effort is spent.
   *
   * @param open the properties to attack. The listener removes those that an attack violates
   * @param defined whether the module is known to define every step
   */
  void search(Set<String> open, boolean defined, BiConsumer<Run, String> attacked) {
    boolean small = instances.stream().mapToLong(Instance::size).sum() <= LARGEST;
    int steps = small && instances.size() == 1 ? MOST_STEPS : small || options.madeUpQuery() ? 1 : 0;
    Set<String> left = new LinkedHashSet<>(open);
    for (int step = 0; step < steps && !left.isEmpty(); step++) {
      int effort = step > 0 ? EFFORT_FOR_MORE_PACKETS : options.madeUpQuery() ? Z3.ANY_EFFORT : EFFORT_FOR_A_MADE_UP_QUERY;
      for (Instance instance : instances) {
        try (InstanceSearch search = new InstanceSearch(enlarged(instance, step), deadline)) {
          if (!defined && !left.isEmpty() && (search.whole().find(Goal.undefinedStep(), false, effort).isPresent() || search.whole().gaveUp())) {
            left.clear();
          }
          left.removeIf(property -> !open.contains(property) || !withstands(search, property, effort, attacked));
        }
      }
      left.forEach(property -> withstood.merge(property, 1, Integer::sum));
    }
  }

  boolean coversAMadeUpQuery(String property) { return withstood.containsKey(property); }

  /** The largest bounds that each of these properties has withstood. */
  List<Bound> bounds(Set<String> cleared) {
    List<Bound> bounds = new ArrayList<>();
    for (int step = MOST_STEPS - 1; step > 0; step--) {
      int count = step + 1;
      List<String> properties = withstood.keySet().stream().filter(p -> cleared.contains(p) && withstood.getOrDefault(p, 0) == count).toList();
      if (!properties.isEmpty()) {
        bounds.add(new Bound.Widened(properties, Adversary.DEFAULT_PACKETS + step, enlarged(Instances.tightest(instances), step).maxHops()));
      }
    }
    return bounds;
  }

  private Instance enlarged(Instance instance, int step) {
    return step == 0 ? instance.withMadeUpQuery() : instance.enlarged(Adversary.DEFAULT_PACKETS + step, options.maxHops().isEmpty() ? step : 0);
  }

  private boolean withstands(InstanceSearch search, String property, int effort, BiConsumer<Run, String> attacked) {
    deadline.begin("seeking an attack on " + property + " within larger bounds");
    Optional<Run> run = search.whole().find(Goal.violating(property), false, effort);
    boolean cleared = run.isEmpty() && !search.whole().gaveUp();
    run.ifPresent(found -> attacked.accept(search.minimal(found, property), property));
    return cleared;
  }
}
