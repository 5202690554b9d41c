package hopcheck.smt;

import hopcheck.harness.Route;
import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The solver's part of the check command: a verdict for each property, over all instances. */
public final class SolverSearch {

  /** Beyond this {@link Instance#size}, a larger formula takes seconds even to write. */
  private static final int LARGEST_TO_ENLARGE = 400;

  /**
   * The limits on Z3's work beyond the usual bounds, in its own steps. Ten million take a second or
   * two.
   */
  private static final int EFFORT_FOR_A_MADE_UP_QUERY = 30_000_000;

  private static final int EFFORT_FOR_MORE_PACKETS = 5_000_000;

  private final Scenario scenario;
  private final SolverOptions options;
  private final List<Instance> instances;

  private final List<Attack> attacks = new ArrayList<>();

  /** The properties on which no attack has been found so far. */
  private final Set<String> open = new LinkedHashSet<>();

  private final Witnesses witnesses;

  private Proofs proofs = Proofs.NONE;
  private Optional<Bound.Widened> widened = Optional.empty();

  /** For each property, the number of instances that have no attack on it. */
  private final Map<String, Integer> withstood = new HashMap<>();

  /** The same count for the searches with a made-up query. */
  private final Map<String, Integer> withstoodMadeUpQuery = new HashMap<>();

  public SolverSearch(Scenario scenario, SolverOptions options) {
    this.scenario = scenario;
    this.options = options;
    this.witnesses = new Witnesses(scenario);
    this.instances = Instances.of(scenario, options).limit(Scenario.MOST_CASES + 1).toList();
    if (instances.size() > Scenario.MOST_CASES) {
      throw new NoVerdict(Reason.tooManyCases());
    }
  }

  /** Why the solver cannot search a scenario, or empty if it can. */
  public static Optional<Reason> uncovered(Scenario scenario) {
    return Instances.uncovered(scenario)
        .map(what -> new Reason.BeyondModel("it does not cover " + what));
  }

  /** Loads Z3, or says why that fails. */
  public static Optional<Reason> loadFailure() {
    try {
      Z3.load();
      return Optional.empty();
    } catch (LinkageError | RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      return Optional.of(
          new Reason.Failed("its native code does not load here (" + cause.getMessage() + ")"));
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
      } catch (Deadline.Expired e) {
        throw new NoVerdict(e.getMessage() + ", while writing its formula");
      }
    }
    try {
      List<String> proofs = new ArrayList<>();
      var unused =
          Proofs.of(
              scenario,
              instances,
              properties,
              options,
              deadline,
              (proof, proved) ->
                  proofs.add(proof.smtLib(proved.stream().filter(properties::contains).toList())));
      IntStream.range(0, proofs.size())
          .forEach(
              i ->
                  files.put(
                      "MCProof" + (proofs.size() == 1 ? "" : i + 1) + ".smt2", proofs.get(i)));
    } catch (Deadline.Expired e) {
      throw new NoVerdict(e.getMessage() + ", while writing its proof");
    }
    return files;
  }

  /**
   * Searches until each property is attacked or cleared, or the time is up.
   *
   * @param undecided the properties to judge
   * @param violated the properties already known to be violated. A family counts their cases too
   * @param report takes each attack, or throws {@link NoVerdict} if it cannot confirm it
   */
  public SolverResult run(
      List<String> undecided, List<String> violated, Deadline deadline, Consumer<Attack> report) {
    // Loops take longest to rule out, and must not keep an attack on another property waiting.
    undecided.stream().sorted(Comparator.comparing("loop-freedom"::equals)).forEach(open::add);
    Map<String, Integer> counts = Map.of();
    Optional<Reason> cutShort = Optional.empty();
    try {
      proofs =
          Proofs.of(
              scenario,
              instances,
              scenario.properties().stream().filter(open::contains).toList(),
              options,
              deadline);
      instances.stream()
          .takeWhile(instance -> !open.isEmpty())
          .forEach(instance -> search(instance, deadline, report));
      if (!scenario.isFamily() && instances.size() == 1) {
        searchLarger(instances.get(0), deadline, report);
      } else if (scenario.isFamily()
          && !scenario.topology().isInfinite()
          && instances.stream().allMatch(Instance::isCounted)) {
        counts = count(undecided, violated, deadline);
      }
    } catch (NoVerdict e) {
      cutShort = Optional.of(e.reason());
    } catch (Deadline.Expired e) {
      cutShort = Optional.of(e.reason);
    }
    List<Instance> gaining = instances.stream().filter(Instance::gainsByAMadeUpQuery).toList();
    Predicate<String> inFull =
        p -> isProved(p) || withstoodMadeUpQuery.getOrDefault(p, 0) == gaining.size();
    Set<String> cleared =
        open.stream()
            .filter(p -> withstood.getOrDefault(p, 0) == instances.size())
            .filter(p -> inFull.test(p) || !options.madeUpQuery())
            .collect(Collectors.toSet());
    boolean narrowed = !cleared.stream().allMatch(inFull);
    return new SolverResult(
        cleared,
        proofs.claim(),
        attacks,
        (long) instances.stream().mapToDouble(Instance::cases).sum(),
        counts,
        witnesses.routes(),
        caveats(narrowed, cleared),
        bounds(!narrowed && !gaining.isEmpty() && !cleared.stream().allMatch(this::isProved)),
        cutShort);
  }

  /**
   * Raises the bounds that the user has not stated, for what is neither proved nor attacked. The
   * effort is limited, so that this always ends soon and the same way.
   */
  private void searchLarger(Instance instance, Deadline deadline, Consumer<Attack> report) {
    if (instance.scenario().deploy().provable().isEmpty()
        || scenario.adversaries().isEmpty()
        || instance.size() > LARGEST_TO_ENLARGE) {
      return;
    }
    if (instance.gainsByAMadeUpQuery() && withMadeUpQuery(instance).isEmpty()) {
      searchSoon(instance.withMadeUpQuery(), EFFORT_FOR_A_MADE_UP_QUERY, deadline, report)
          .forEach(property -> withstoodMadeUpQuery.put(property, 1));
    }
    Instance larger = instance.enlarged(options.maxHops().isEmpty());
    List<String> cleared = searchSoon(larger, EFFORT_FOR_MORE_PACKETS, deadline, report);
    cleared.forEach(property -> withstoodMadeUpQuery.put(property, larger.madeUpQuery() ? 1 : 0));
    if (!cleared.isEmpty()) {
      widened = Optional.of(new Bound.Widened(cleared, Instance.MORE_PACKETS, larger.maxHops()));
    }
  }

  /** Returns the properties that it clears with this much effort for each. */
  private List<String> searchSoon(
      Instance instance, int effort, Deadline deadline, Consumer<Attack> report) {
    List<String> cleared = new ArrayList<>();
    try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
      for (String property : List.copyOf(open)) {
        if (open.contains(property) && !isProved(property)) {
          deadline.begin("seeking an attack on " + property + " within larger bounds");
          search
              .attackSoon(property, effort, () -> cleared.add(property))
              .ifPresent(
                  run -> {
                    // Even an attack that cannot be reported takes back what the smaller search
                    // cleared.
                    withstood.remove(property);
                    keep(search.minimal(run, property), property, report);
                  });
        }
      }
    } catch (Deadline.Expired e) {
      // The verdicts stand within the smaller bounds.
    }
    return cleared;
  }

  private boolean isProved(String property) {
    return proofs.proved().contains(property);
  }

  private void search(Instance instance, Deadline deadline, Consumer<Attack> report) {
    try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
      requireDefined(search, deadline);
      boolean witnessed = false;
      for (String property : List.copyOf(open)) {
        if (withstands(search, property, deadline, report)) {
          if (!witnessed) {
            deadline.begin("seeking a witness");
            witnesses.find(search);
            witnessed = true;
          }
          withstood.merge(property, 1, Integer::sum);
        }
      }
      if (!isProved(Route.FRESHNESS)) {
        witnesses.findExempt(search, open);
      }
    }
    withMadeUpQuery(instance).ifPresent(wider -> searchWider(wider, deadline, report));
  }

  /** A step that the module leaves undefined would void any verdict. The Java reports the error. */
  private void requireDefined(InstanceSearch search, Deadline deadline) {
    if (!Encoding.isHandMade(scenario) && !proofs.defined()) {
      deadline.begin("seeking a packet that the module cannot handle");
      search.run(problem -> problem.formula.isUndefined()).ifPresent(Run::reportUndefinedStep);
    }
  }

  /** Searches an instance again, now with a made-up query. */
  private void searchWider(Instance wider, Deadline deadline, Consumer<Attack> report) {
    List<String> left = open.stream().filter(property -> !isProved(property)).toList();
    for (String property : left) {
      try (InstanceSearch search = new InstanceSearch(wider, deadline)) {
        if (property.equals(left.get(0))) {
          requireDefined(search, deadline);
        }
        if (withstands(search, property, deadline, report)) {
          withstoodMadeUpQuery.merge(property, 1, Integer::sum);
        }
      } catch (NoVerdict e) {
        // An attack that cannot be reported still takes back what the narrower search cleared.
        withstood.remove(property);
        throw e;
      } catch (Deadline.Expired e) {
        if (options.madeUpQuery()) {
          throw e;
        }
      }
    }
  }

  private Optional<Instance> withMadeUpQuery(Instance instance) {
    return Optional.of(instance.withMadeUpQuery())
        .filter(wider -> instance.gainsByAMadeUpQuery())
        .filter(
            wider ->
                options.madeUpQuery()
                    || wider.size() <= Encoding.of(scenario).largestWithAMadeUpQuery());
  }

  /** Whether a property is still open after a search for an attack on it. */
  private boolean withstands(
      InstanceSearch search, String property, Deadline deadline, Consumer<Attack> report) {
    deadline.begin("seeking an attack on " + property);
    Optional<Run> found =
        open.contains(property) && !isProved(property) ? search.attack(property) : Optional.empty();
    found.ifPresent(run -> keep(run, property, report));
    return open.contains(property);
  }

  private void keep(Run run, String property, Consumer<Attack> report) {
    Attack attack =
        Attack.shrunk(
            scenario, run.scenario(), run.attackOn(property), property, open, Attack.Origin.SMT);
    report.accept(attack);
    attacks.add(attack);
    open.removeAll(attack.violations().keySet());
  }

  /** How many cases violate each property. Empty if time runs out: the verdicts do not need it. */
  private Map<String, Integer> count(
      List<String> undecided, List<String> violated, Deadline deadline) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    Stream.concat(undecided.stream(), violated.stream())
        .forEach(property -> counts.put(property, 0));
    List<String> broken =
        counts.keySet().stream().filter(property -> !open.contains(property)).toList();
    for (Instance instance : instances) {
      try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
        for (String property : broken) {
          deadline.begin("counting the cases that violate " + property);
          counts.merge(property, search.countViolating(property), Integer::sum);
        }
      } catch (Deadline.Expired e) {
        return Map.of();
      }
    }
    // A known attack counts even if it is beyond the solver's bounds, as a long script can be.
    broken.forEach(property -> counts.merge(property, 1, Math::max));
    return counts;
  }

  private List<Caveat> caveats(boolean narrowed, Set<String> cleared) {
    List<Caveat> all = new ArrayList<>(witnesses.caveats());
    if (narrowed) {
      all.add(Caveat.Unsearched.MADE_UP_QUERY);
    }
    if (scenario.hasSeparateAdversaries() && !cleared.stream().allMatch(this::isProved)) {
      all.add(Caveat.Unsearched.HIDDEN_CHANNEL);
    }
    List<String> own =
        scenario.ownProperties().stream()
            .filter(p -> p.forbiddenRoute().filter(path -> !path.isEmpty()).isEmpty())
            .map(OwnProperty::name)
            .filter(name -> cleared.contains(name) && !isProved(name))
            .toList();
    if (!own.isEmpty()) {
      Instance tightest = tightest();
      // With no adversary, a route is a path of the network.
      boolean roomForAll =
          scenario.adversaries().isEmpty()
              && tightest.maxHops() >= scenario.network().nodes().size() - 1;
      if (!(tightest.model() instanceof DvSrp) && !roomForAll) {
        all.add(new Caveat.LongerRoutes(own, tightest.maxHops()));
      }
    }
    return all;
  }

  /** Where instances differ, the tightest bound is the one that is true of all. */
  private Instance tightest() {
    return instances.stream().min(Comparator.comparingInt(Instance::maxHops)).orElseThrow();
  }

  private List<Bound> bounds(boolean madeUpQuery) {
    List<Bound> all = new ArrayList<>(tightest().model().bounds());
    if (madeUpQuery) {
      all.add(new Bound.OneMadeUpQuery());
    }
    widened.ifPresent(all::add);
    instances.stream()
        .flatMap(one -> Instance.specification(one.scenario()).conditions().stream())
        .distinct()
        .forEach(text -> all.add(new Bound.OfModel(text)));
    return all;
  }
}
