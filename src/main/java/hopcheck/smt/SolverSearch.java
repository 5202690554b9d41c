package hopcheck.smt;

import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import hopcheck.sim.NoVerdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The solver's part of the check command: a verdict for each property, over all instances. */
public final class SolverSearch {
  /** Up to this {@link Instance#size}, a search with a made-up query takes seconds, not minutes. */
  private static final int LARGEST_WITH_A_MADE_UP_QUERY = 64;

  private final Scenario scenario;
  private final SolverOptions options;
  private final List<Instance> instances;

  private final List<Attack> attacks = new ArrayList<>();
  private final Set<String> open = new LinkedHashSet<>();
  private final Map<String, Integer> timesCleared = new HashMap<>();
  private final Witnesses witnesses;

  /** Whether a made-up query was searched, and whether one was left out. Instances can differ. */
  private boolean widened;

  private boolean narrowed;

  public SolverSearch(Scenario scenario, SolverOptions options) {
    this.scenario = scenario;
    this.options = options;
    this.witnesses = new Witnesses(scenario);
    this.instances = Instances.of(scenario, options).limit(Scenario.MOST_CASES + 1).toList();
    if (instances.size() > Scenario.MOST_CASES) {
      throw NoVerdict.tooManyCases();
    }
  }

  /** Why the solver cannot take a scenario on, if it cannot. */
  public static Optional<String> uncovered(Scenario scenario) {
    return Instances.uncovered(scenario).map(what -> "it does not cover " + what);
  }

  /** Loads Z3, or says why that fails. */
  public static Optional<String> loadFailure() {
    try {
      Z3.load();
      return Optional.empty();
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return Optional.of("its native code does not load here (" + cause.getMessage() + ")");
    }
  }

  /** Each instance's formula as a file of SMT-LIB, by the file's name. */
  public Map<String, String> smtLib(List<String> properties, Deadline deadline) {
    Map<String, String> files = new TreeMap<>();
    for (Instance instance : instances) {
      Instance widest = withMadeUpQuery(instance).orElse(instance);
      try (Problem<?> problem = new Problem<>(widest.formula(), deadline)) {
        files.put(
            instances.size() == 1 ? "MC.smt2" : "MC" + (files.size() + 1) + ".smt2",
            problem.smtLib(properties));
      }
    }
    return files;
  }

  /**
   * Searches until each property is attacked or cleared, or the time is up.
   *
   * @param sought the properties to judge
   * @param violated those of the scenario that are known to be violated. A family counts them too
   * @param report takes each attack, or throws {@link NoVerdict} if it cannot stand
   */
  public SolverResult run(
      List<String> sought, List<String> violated, Deadline deadline, Consumer<Attack> report) {
    // Loops take longest to rule out, and must not keep an attack on another property waiting.
    sought.stream().sorted(Comparator.comparing("loop-freedom"::equals)).forEach(open::add);
    Map<String, Integer> counts = Map.of();
    Optional<String> noVerdict = Optional.empty();
    try {
      instances.forEach(instance -> search(instance, deadline, report));
      if (scenario.isFamily() && instances.stream().allMatch(Instance::isCounted)) {
        counts = count(sought, violated, deadline);
      }
    } catch (NoVerdict | Disagreement | Deadline.Expired e) {
      noVerdict = Optional.ofNullable(e.getMessage());
    }
    return new SolverResult(
        open.stream()
            .filter(p -> timesCleared.getOrDefault(p, 0) == instances.size())
            .collect(Collectors.toSet()),
        attacks,
        (long) instances.stream().mapToDouble(Instance::cases).sum(),
        counts,
        witnesses.routes(),
        caveats(),
        bounds(),
        noVerdict);
  }

  private void search(Instance instance, Deadline deadline, Consumer<Attack> report) {
    boolean needsWider = options.madeUpQuery() && instance.gainsByAMadeUpQuery();
    try (Inquiry inquiry = new Inquiry(instance, deadline)) {
      boolean witnessed = false;
      for (String property : List.copyOf(open)) {
        if (withstands(inquiry, property, deadline, report)) {
          if (!witnessed) {
            deadline.begin("seeking a witness");
            witnesses.seek(inquiry);
            witnessed = true;
          }
          timesCleared.merge(property, needsWider ? 0 : 1, Integer::sum);
        }
      }
      witnesses.seekUnjudged(inquiry, open);
    }
    if (!open.isEmpty() && instance.gainsByAMadeUpQuery()) {
      boolean searched = searchWider(instance, deadline, report);
      widened |= searched;
      narrowed |= !searched;
    }
  }

  /** Searches again with a made-up query, if that is asked for or quick. Returns whether it did. */
  private boolean searchWider(Instance instance, Deadline deadline, Consumer<Attack> report) {
    Optional<Instance> wider = withMadeUpQuery(instance);
    if (wider.isEmpty()) {
      return false;
    }
    try (Inquiry inquiry = new Inquiry(wider.get(), deadline)) {
      for (String property : List.copyOf(open)) {
        if (withstands(inquiry, property, deadline, report) && options.madeUpQuery()) {
          timesCleared.merge(property, 1, Integer::sum);
        }
      }
    } catch (Deadline.Expired e) {
      if (options.madeUpQuery()) {
        throw e;
      }
      return false;
    }
    return true;
  }

  private Optional<Instance> withMadeUpQuery(Instance instance) {
    return Optional.of(instance.withMadeUpQuery())
        .filter(wider -> instance.gainsByAMadeUpQuery())
        .filter(wider -> options.madeUpQuery() || wider.size() <= LARGEST_WITH_A_MADE_UP_QUERY);
  }

  /** Whether a property is still open after a search for an attack on it. */
  private boolean withstands(
      Inquiry inquiry, String property, Deadline deadline, Consumer<Attack> report) {
    deadline.begin("seeking an attack on " + property);
    Optional<Run> found = open.contains(property) ? inquiry.attack(property) : Optional.empty();
    if (found.isPresent()) {
      Attack attack =
          Attack.shrunk(
              scenario,
              found.get().scenario(),
              found.get().attackOn(property),
              property,
              open,
              Attack.Origin.SMT);
      report.accept(attack);
      attacks.add(attack);
      open.removeAll(attack.violations().keySet());
    }
    return open.contains(property);
  }

  /** Empty if the time is up, as the verdicts stand without the counts. */
  private Map<String, Integer> count(
      List<String> sought, List<String> violated, Deadline deadline) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    Stream.concat(sought.stream(), violated.stream()).forEach(property -> counts.put(property, 0));
    List<String> broken =
        counts.keySet().stream().filter(property -> !open.contains(property)).toList();
    for (Instance instance : instances) {
      try (Inquiry inquiry = new Inquiry(instance, deadline)) {
        for (String property : broken) {
          deadline.begin("counting the cases that violate " + property);
          counts.merge(
              property,
              inquiry.proved().contains(property) ? 0 : Census.count(inquiry.whole(), property),
              Integer::sum);
        }
      } catch (Deadline.Expired e) {
        return Map.of();
      }
    }
    // An attack may be known that needs more than the counting allows, such as a longer script.
    broken.forEach(property -> counts.merge(property, 1, Math::max));
    return counts;
  }

  private List<String> caveats() {
    List<String> all = new ArrayList<>(witnesses.caveats());
    if (narrowed) {
      all.add(
          "adversaries used only the scenario's queries, as one of their own is slow to search here: --made-up-query adds it");
    }
    return all;
  }

  private List<String> bounds() {
    Instance widest =
        instances.stream().max(Comparator.comparingInt(Instance::maxHops)).orElseThrow();
    List<String> all = new ArrayList<>(widest.model().bounds());
    if (widened && !narrowed) {
      all.add("adversaries make up at most one query");
    }
    instances.stream()
        .flatMap(one -> Instance.specification(one.scenario()).conditions().stream())
        .distinct()
        .forEach(all::add);
    return all;
  }
}
