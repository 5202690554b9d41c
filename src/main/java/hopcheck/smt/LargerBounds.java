package hopcheck.smt;

import hopcheck.result.Bound;
import hopcheck.scenario.Adversary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Searches again, with larger bounds, for the properties that have no attack within the usual ones.
 * Bounds that the user has stated stay as they are. One search adds a made-up query. Each of the
 * others adds a packet of each kind and a hop, and allows a second made-up name. Z3's work is
 * limited, so this ends soon and deterministically.
 */
final class LargerBounds {
  /** Beyond this total {@link Instance#size}, the larger formulas take seconds even to write. */
  private static final int LARGEST = 400;

  private static final int MOST_STEPS = 2;

  /** The limits on Z3's work, in its own steps. Ten million take a second or two. */
  private static final int EFFORT_FOR_A_MADE_UP_QUERY = 20_000_000;

  private static final int EFFORT_FOR_MORE_PACKETS = 10_000_000;

  private final List<Instance> instances;
  private final SolverOptions options;
  private final Deadline deadline;

  /** For each property, how many rounds of larger bounds have found no attack. */
  private final Map<String, Integer> withstood = new LinkedHashMap<>();

  private final Set<String> withMadeUpQuery = new HashSet<>();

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
  void search(Set<String> open, boolean defined, BiConsumer<FoundRun, String> attacked) {
    boolean small = instances.stream().mapToLong(Instance::size).sum() <= LARGEST;
    if (small && instances.size() == 1) {
      Set<String> left = new LinkedHashSet<>(open);
      for (int step = 1; step <= MOST_STEPS; step++) {
        retainCleared(
            left,
            enlarged(instances.get(0), step),
            EFFORT_FOR_MORE_PACKETS,
            open,
            defined,
            attacked);
        left.forEach(property -> withstood.merge(property, 1, Integer::sum));
      }
    }
    if (small || options.madeUpQuery()) {
      Set<String> left = new LinkedHashSet<>(open);
      instances.forEach(
          instance ->
              retainCleared(
                  left,
                  instance.withMadeUpQuery(),
                  options.madeUpQuery() ? Z3.ANY_EFFORT : EFFORT_FOR_A_MADE_UP_QUERY,
                  open,
                  defined,
                  attacked));
      withMadeUpQuery.addAll(left);
    }
  }

  private void retainCleared(
      Set<String> left,
      Instance instance,
      int effort,
      Set<String> open,
      boolean defined,
      BiConsumer<FoundRun, String> attacked) {
    try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
      boolean mayBeUndefined =
          !defined
              && !left.isEmpty()
              && (search.whole().find(Goal.undefinedStep(), false, effort).isPresent()
                  || search.whole().gaveUp());
      left.removeIf(
          property ->
              !open.contains(property)
                  || !withstands(search, property, effort, attacked)
                  || mayBeUndefined);
    }
  }

  boolean coversAMadeUpQuery(String property) {
    return withMadeUpQuery.contains(property);
  }

  /** For each of these properties, the largest bounds within which no attack was found. */
  List<Bound> bounds(Set<String> cleared) {
    List<Bound> bounds = new ArrayList<>();
    for (int step = MOST_STEPS; step > 0; step--) {
      int count = step;
      List<String> properties =
          withstood.keySet().stream()
              .filter(p -> cleared.contains(p) && withstood.getOrDefault(p, 0) == count)
              .toList();
      if (!properties.isEmpty()) {
        bounds.add(
            new Bound.Widened(
                properties,
                Adversary.DEFAULT_PACKETS + step,
                enlarged(Instances.tightest(instances), step).maxHops()));
      }
    }
    return bounds;
  }

  private Instance enlarged(Instance instance, int step) {
    return instance.enlarged(
        Adversary.DEFAULT_PACKETS + step, options.maxHops().isEmpty() ? step : 0);
  }

  private boolean withstands(
      InstanceSearch search, String property, int effort, BiConsumer<FoundRun, String> attacked) {
    deadline.begin("seeking an attack on " + property + " within larger bounds");
    Goal goal = Goal.violating(property);
    Goal first =
        search.instance.madeUpQuery() && search.instance.scenario().protocol().files().isEmpty()
            ? goal.wellTyped()
            : goal.simple();
    Optional<FoundRun> run =
        search
            .whole()
            .find(first, false, effort)
            .or(
                () ->
                    search.whole().gaveUp()
                        ? Optional.empty()
                        : search.whole().find(goal, false, effort));
    boolean cleared = run.isEmpty() && !search.whole().gaveUp();
    run.ifPresent(found -> attacked.accept(search.minimal(found, property), property));
    return cleared;
  }
}
