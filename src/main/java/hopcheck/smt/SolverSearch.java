package hopcheck.smt;

import hopcheck.harness.Route;
import hopcheck.module.Setup;
import hopcheck.result.Bound;
import hopcheck.result.Caveat;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Attack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The solver's part of the check command: a proof, an attack or a bounded search for each property,
 * over all instances.
 */
public final class SolverSearch {
  private final Scenario scenario;
  private final SolverOptions options;
  private final Deadline deadline;
  private final List<Instance> instances;
  private final Witnesses witnesses;
  private final LargerBounds larger;
  private boolean foundAnAttack;

  /** The properties with neither a proof nor an attack so far. */
  private final Set<String> open = new LinkedHashSet<>();

  private final Set<String> cleared = new HashSet<>();
  private Proofs proofs = Proofs.NONE;

  public SolverSearch(Scenario scenario, SolverOptions options, Deadline deadline) {
    this.scenario = scenario;
    this.options = options;
    this.deadline = deadline;
    this.witnesses = new Witnesses(scenario);
    this.instances = Instances.of(scenario, options).limit(Scenario.MOST_CASES + 1).toList();
    this.larger = new LargerBounds(instances, options, deadline);
    if (instances.size() > Scenario.MOST_CASES) {
      throw new NoVerdict(Reason.tooManyCases());
    }
  }

  /** Why the solver cannot take a scenario, or empty if it can. */
  public static Optional<Reason> uncovered(Scenario scenario) {
    return Instances.uncovered(scenario)
        .map(what -> new Reason.BeyondModel("it does not cover " + what));
  }

  /** What makes a scenario too large for anything but a proof. */
  public static Optional<Reason> beyondSearch(Scenario scenario) {
    return Instances.beyondSearch(scenario)
        .map(what -> new Reason.BeyondModel("its search does not cover " + what));
  }

  /**
   * Whether each link's metric is an unknown of the formula. Otherwise 'metric any' is searched
   * with two values.
   */
  public static boolean leavesMetricsOpen(Scenario scenario) {
    return Instances.leavesMetricsOpen(scenario);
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

  /** Each instance's formula as a file of SMT-LIB, by the file's name, and then each proof's. */
  public Map<String, String> smtLib(List<String> properties) {
    Map<String, String> files = new TreeMap<>();
    try {
      for (Instance instance : instances) {
        try (Problem problem =
            new Problem(
                (options.madeUpQuery() ? instance.withMadeUpQuery() : instance).formula(),
                deadline)) {
          files.put(
              instances.size() == 1 ? "MC.smt2" : "MC" + (files.size() + 1) + ".smt2",
              problem.smtLib(properties));
        }
      }
      List<String> kept =
          Proofs.of(scenario, instances, properties, options, deadline, true).formulas();
      IntStream.range(0, kept.size())
          .forEach(
              i -> files.put("MCProof" + (kept.size() == 1 ? "" : i + 1) + ".smt2", kept.get(i)));
    } catch (Deadline.Expired e) {
      throw new NoVerdict(e.getMessage() + ", while writing its formula");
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
  public SolverResult run(List<String> undecided, List<String> violated, Consumer<Attack> report) {
    BiConsumer<FoundRun, String> attacked = (run, property) -> keep(run, property, report);
    Map<String, Integer> counts = Map.of();
    Optional<Reason> cutShort = Optional.empty();
    try {
      proofs = Proofs.of(scenario, instances, undecided, options, deadline, false);
      // Loops take longest to rule out, and must not keep an attack on another property waiting.
      undecided.stream()
          .filter(p -> !proofs.proved().contains(p))
          .sorted(Comparator.comparing(Route.LOOP_FREEDOM::equals))
          .forEach(open::add);
      List<String> proved = undecided.stream().filter(proofs.proved()::contains).toList();
      Optional<Reason> tooLarge =
          beyondSearch(scenario).filter(why -> !open.isEmpty() || !isDefined());
      if (tooLarge.isPresent()) {
        throw new NoVerdict(tooLarge.get());
      }
      if (isDefined()) {
        cleared.addAll(proved);
      }
      instances.forEach(
          instance ->
              search(
                  instance,
                  proved,
                  instance.equals(instances.get(instances.size() - 1)),
                  attacked));
      cleared.addAll(proved);
      searchLarger(attacked);
      if (scenario.isFamily()
          && !scenario.topology().isInfinite()
          && instances.stream().allMatch(Instance::isCounted)) {
        counts = count(undecided, violated);
      }
    } catch (NoVerdict e) {
      cutShort = Optional.of(e.reason());
    } catch (Deadline.Expired e) {
      cutShort = Optional.of(e.reason);
    }
    cleared.removeIf(p -> options.madeUpQuery() && lacksAMadeUpQuery(p));
    return new SolverResult(
        cleared,
        proofs.claim(),
        (long) instances.stream().mapToDouble(Instance::cases).sum(),
        counts,
        witnesses.routes(),
        caveats(),
        bounds(),
        cutShort);
  }

  /**
   * Seeks attacks on the open properties. One with no attack after the last instance is cleared.
   */
  private void search(
      Instance instance, List<String> proved, boolean last, BiConsumer<FoundRun, String> attacked) {
    if (open.isEmpty() && proved.isEmpty()) {
      return;
    }
    try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
      if (!isDefined()) {
        // An undefined step would void any verdict. If there is one, the Java replays it and
        // throws.
        deadline.begin("seeking a packet that the module cannot handle");
        var unused = search.run(Goal.undefinedStep());
      }
      if (!proved.isEmpty()) {
        witnesses.find(search, false);
      }
      for (String property : List.copyOf(open)) {
        deadline.begin("seeking an attack on " + property);
        if (open.contains(property)) {
          search.attack(property).ifPresent(run -> attacked.accept(run, property));
        }
        if (open.contains(property)) {
          deadline.begin("seeking a witness");
          witnesses.find(search, true);
          cleared.addAll(last ? List.of(property) : List.of());
        }
      }
      if (!proofs.proved().contains(Route.FRESHNESS) && beyondSearch(scenario).isEmpty()) {
        witnesses.findExempt(search, Stream.concat(proved.stream(), open.stream()).toList());
      }
    }
  }

  /** Whether the module is known to define every step: by a proof or, if built in, by the tests. */
  private boolean isDefined() {
    return proofs.defined() || scenario.protocol().files().isEmpty();
  }

  private void searchLarger(BiConsumer<FoundRun, String> attacked) {
    try {
      if (!scenario.adversaries().isEmpty()) {
        larger.search(open, isDefined(), attacked);
      }
    } catch (Deadline.Expired e) {
      // The verdicts stand within the smaller bounds, unless the user has asked for more.
      if (options.madeUpQuery() && open.stream().anyMatch(this::lacksAMadeUpQuery)) {
        throw e;
      }
    }
  }

  private boolean lacksAMadeUpQuery(String property) {
    return open.contains(property)
        && !scenario.adversaries().isEmpty()
        && !larger.coversAMadeUpQuery(property);
  }

  private void keep(FoundRun run, String property, Consumer<Attack> report) {
    // Even an attack that cannot be reported takes back what a smaller search has cleared.
    cleared.remove(property);
    Attack attack =
        Attack.shrunk(
            scenario, run.scenario(), run.attackOn(property), property, open, Attack.Origin.SMT);
    cleared.removeAll(attack.violations().keySet());
    report.accept(attack);
    foundAnAttack = true;
    open.removeAll(attack.violations().keySet());
  }

  /**
   * How many cases violate each property. Empty if time or effort runs out: the verdicts do not
   * need it.
   */
  private Map<String, Integer> count(List<String> undecided, List<String> violated) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    Stream.concat(undecided.stream(), violated.stream())
        .forEach(property -> counts.put(property, 0));
    List<String> broken =
        counts.keySet().stream().filter(property -> !cleared.contains(property)).toList();
    for (Instance instance : instances) {
      try (InstanceSearch search = new InstanceSearch(instance, deadline)) {
        for (String property : broken) {
          deadline.begin("counting the cases that violate " + property);
          OptionalInt count = search.countViolating(property);
          if (count.isEmpty()) {
            return Map.of();
          }
          counts.merge(property, count.getAsInt(), Integer::sum);
        }
      } catch (Deadline.Expired e) {
        return Map.of();
      }
    }
    // A known attack counts even if it is beyond the solver's bounds, as a long script can be.
    broken.forEach(property -> counts.merge(property, 1, Math::max));
    return counts;
  }

  /** The properties that are cleared within bounds, and not proved. */
  private List<String> bounded() {
    return open.stream().filter(cleared::contains).toList();
  }

  private List<Caveat> caveats() {
    List<Caveat> all = new ArrayList<>(witnesses.caveats());
    if (bounded().stream().anyMatch(this::lacksAMadeUpQuery)) {
      all.add(Caveat.Unsearched.MADE_UP_QUERY);
    }
    if (scenario.hasSeparateAdversaries() && !bounded().isEmpty()) {
      all.add(Caveat.Unsearched.HIDDEN_CHANNEL);
    }
    List<String> own =
        scenario.ownProperties().stream()
            .filter(p -> p.forbiddenRoute().filter(path -> !path.isEmpty()).isEmpty())
            .map(OwnProperty::name)
            .filter(bounded()::contains)
            .toList();
    int hops = Instances.tightest(instances).maxHops();
    // With no adversary, a route is a path of the network.
    boolean roomForAll =
        scenario.adversaries().isEmpty() && hops >= scenario.network().nodes().size() - 1;
    if (!own.isEmpty()
        && !roomForAll
        && Instances.tightest(instances)
            .scenario()
            .deploy()
            .module()
            .orElseThrow()
            .outline()
            .listsPath()) {
      all.add(new Caveat.LongerRoutes(own, hops));
    }
    return all;
  }

  private List<Bound> bounds() {
    List<Bound> all = new ArrayList<>();
    if (!open.isEmpty() || foundAnAttack || !isDefined()) {
      Runs runs = Instances.tightest(instances).model();
      all.add(runs.bound());
      if (runs.keepsTermsInTheirFields()) {
        all.add(
            new Bound.OfModel(
                "an adversary puts another's credential only into a field in which a correct node has sent it"));
      }
    }
    if (!open.isEmpty() && leavesMetricsOpen(scenario)) {
      all.add(
          new Bound.OfModel(
              "each link has any positive metric"
                  + (scenario.deploy().module().orElseThrow().metrics().unit() > 1
                      ? " of up to six decimal places"
                      : "")));
    }
    Setup setup = instances.get(0).scenario().deploy().module().orElseThrow();
    if (!open.isEmpty() && setup.outline().hasTimers() && scenario.protocol().files().isEmpty()) {
      all.add(
          new Bound.OfModel("no path's metric, true or claimed, is worth a wait of three years"));
    }
    if (!open.isEmpty()
        && !setup.metrics().fitsEveryNetwork()
        && !scenario.adversaries().isEmpty()) {
      all.add(new Bound.OfModel("a claimed metric has up to six decimal places"));
    }
    if (!bounded().isEmpty() && bounded().stream().allMatch(larger::coversAMadeUpQuery)) {
      all.add(new Bound.OneMadeUpQuery());
    }
    all.addAll(larger.bounds(cleared));
    instances.stream()
        .flatMap(
            one ->
                one
                    .scenario()
                    .deploy()
                    .specification()
                    .conditions(one.scenario().adversaries().stream().map(Adversary::id).toList())
                    .stream())
        .distinct()
        .forEach(text -> all.add(new Bound.OfModel(text)));
    return all;
  }
}
