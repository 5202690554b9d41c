package hopcheck.search;

import hopcheck.harness.Value;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.smt.Deadline;
import hopcheck.smt.RouteCoverage;
import hopcheck.smt.SolverSearch;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import hopcheck.tla.Cases;
import hopcheck.tla.ModelTraces;
import hopcheck.tla.TlcOptions;
import hopcheck.trace.Corruptions;
import hopcheck.trace.Mismatch;
import hopcheck.trace.Trace;
import hopcheck.trace.TraceFields;
import hopcheck.trace.TraceReplayer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The conform command. The model must accept the Java's traces, the Java must replay the model's
 * behaviours, and the model must reject traces that were corrupted on purpose.
 */
public final class Conformance {
  private record Sample(int caseIndex, Trace trace) {
    ModelTraces.Plan plan() {
      return new ModelTraces.Plan(caseIndex, trace.steps());
    }
  }

  /** A trace corrupted on purpose, which the model must reject. It is right before this step. */
  private record Control(Sample sample, int step) {}

  private static final int MOST_FAILURES = 5;
  private static final double CORRUPTED_SHARE = 0.4;

  private final Scenario scenario;
  private final Cases cases;
  private final TlcOptions options;
  private final List<ConformResult.Failure> failures = new ArrayList<>();
  private boolean asksSolver;

  public Conformance(Scenario scenario, TlcOptions options) {
    Cases.requireModelledIdentities(scenario);
    int nodes = scenario.network().nodes().size();
    if (nodes > TlcEngine.LARGEST_MODEL) {
      throw new NoVerdict(
          "a network of " + Words.count(nodes, "node") + " is too large for TLC. Use a part of it");
    }
    this.scenario = scenario.searched();
    this.cases = Cases.of(this.scenario);
    this.options = options;
  }

  /** Also asks the solver whether it can accept each route that the runs accept. */
  public Conformance withSolver() {
    asksSolver = true;
    return this;
  }

  public ConformResult random(int runs) {
    SplittableRandom random = new SplittableRandom(scenario.seed());
    List<Sample> samples =
        new RunSampler(cases, random.split())
            .choose(runs).stream()
                .map(run -> new Sample(run.caseIndex(), run.trace(cases)))
                .toList();
    Corruptions corruptions = new Corruptions(random.split());
    List<Control> corrupted = new ArrayList<>();
    for (int i = 0; i < runs * CORRUPTED_SHARE; i++) {
      Trace right = samples.get(i).trace();
      Trace wrong = corruptions.corrupt(right, i);
      int step = Mismatch.between(wrong, right).orElseThrow().step();
      corrupted.add(new Control(new Sample(samples.get(i).caseIndex(), wrong), step));
    }
    return compare(samples, corrupted, ownRun());
  }

  /** Validates a trace from any implementation. */
  public ConformResult validate(Trace file) {
    TraceFields fields = TraceFields.of(scenario);
    List<ModelTraces.Plan> readings =
        fields.readings(file).stream().map(steps -> new ModelTraces.Plan(0, steps)).toList();
    // A trace may have several readings as model steps. Report on the one that matches longest.
    Optional<Mismatch> mismatch =
        ask(readings).stream()
            .map(model -> fields.compare(file, model))
            .max(Comparator.comparing(found -> found.map(Mismatch::step).orElse(Integer.MAX_VALUE)))
            .orElseThrow();
    return result(
        List.of(new Sample(0, file)),
        matches("trace", List.of(mismatch)),
        0,
        0,
        0,
        0,
        Optional.empty(),
        Optional.empty());
  }

  private List<Trace> ask(List<ModelTraces.Plan> plans) {
    return ModelTraces.run(
        cases.timed() ? cases.covering(plans) : cases, plans, scenario.seed(), options);
  }

  /** The scenario as 'run' plays it, where that is one case and a run that the model describes. */
  private Optional<Sample> ownRun() {
    boolean modelled = scenario.protocol().routing().isPresent() || scenario.steps().isPresent();
    if (scenario.isFamily() || !modelled) {
      return Optional.empty();
    }
    try {
      Trace trace = Run.trace(scenario.withoutData()).trace();
      return trace.steps().isEmpty() ? Optional.empty() : Optional.of(new Sample(0, trace));
    } catch (Run.Stuck | NoVerdict | BadValue e) {
      // The random runs need no script, so one that cannot be played must not stop them.
      options.progress().accept("note: leaving out the scenario's own run: " + e.getMessage());
      return Optional.empty();
    }
  }

  private ConformResult compare(
      List<Sample> samples, List<Control> corrupted, Optional<Sample> own) {
    int behaviours = samples.size();
    List<ModelTraces.Plan> given =
        Stream.of(samples.stream(), corrupted.stream().map(Control::sample), own.stream())
            .flatMap(all -> all)
            .map(Sample::plan)
            .distinct()
            .toList();
    List<ModelTraces.Plan> plans = new ArrayList<>(given);
    samples.forEach(sample -> plans.add(new ModelTraces.Plan(sample.caseIndex(), List.of())));
    List<Trace> modelTraces = ask(plans);
    Map<ModelTraces.Plan, Trace> answers = new HashMap<>();
    IntStream.range(0, given.size()).forEach(i -> answers.put(given.get(i), modelTraces.get(i)));
    Function<Sample, Optional<Mismatch>> validate =
        sample ->
            Mismatch.between(sample.trace(), Objects.requireNonNull(answers.get(sample.plan())));

    int accepted = matches("trace", samples.stream().map(validate).toList());
    List<Sample> modelRuns =
        IntStream.range(given.size(), plans.size())
            .mapToObj(i -> new Sample(plans.get(i).caseIndex(), modelTraces.get(i)))
            .toList();
    List<Optional<Mismatch>> replays = modelRuns.stream().map(this::replay).toList();
    int replayed = matches("behaviour", replays);
    // A mismatch before the corrupted step would show only that the trace was wrong anyway.
    int rejected = 0;
    for (Control control : corrupted) {
      rejected +=
          validate.apply(control.sample()).map(Mismatch::step).orElse(-1) >= control.step() ? 1 : 0;
    }
    Optional<Mismatch> ownMismatch = own.flatMap(validate);
    ownMismatch.ifPresent(
        found -> failures.add(new ConformResult.Failure("the scenario's own run", found)));
    return result(
        samples,
        accepted,
        behaviours,
        replayed,
        corrupted.size(),
        rejected,
        own.map(run -> ownMismatch.isEmpty()),
        askSolver(Stream.concat(samples.stream(), modelRuns.stream()).toList()));
  }

  /**
   * Checks that the solver's formula can accept each route of these runs, if the solver applies.
   */
  private Optional<RouteCoverage> askSolver(List<Sample> runs) {
    if (!asksSolver
        || SolverSearch.uncovered(scenario)
            .or(() -> SolverSearch.beyondSearch(scenario))
            .isPresent()) {
      return Optional.empty();
    }
    Optional<Reason> failure = SolverSearch.loadFailure();
    if (failure.isPresent()) {
      options.progress().accept("note: leaving out the solver, as " + failure.get().text());
      return Optional.empty();
    }
    List<RouteCoverage.RouteInCase> routes = new ArrayList<>();
    for (Sample run : runs) {
      Scenario chosen = cases.scenario(run.caseIndex());
      follow(run)
          .accepted()
          .forEach(route -> routes.add(new RouteCoverage.RouteInCase(chosen, route)));
    }
    try (Deadline deadline = new Deadline(options.timeLimit(), options.progress())) {
      return Optional.of(RouteCoverage.check(scenario, routes, deadline));
    }
  }

  private ConformResult result(
      List<Sample> samples,
      int accepted,
      int behaviours,
      int replayed,
      int corrupted,
      int rejected,
      Optional<Boolean> ownRun,
      Optional<RouteCoverage> solver) {
    Map<String, Integer> coverage = coverage(samples);
    return new ConformResult(
        samples.size(),
        accepted,
        behaviours,
        replayed,
        corrupted,
        rejected,
        ownRun,
        solver,
        samples.stream().mapToLong(sample -> sample.trace().steps().size()).sum(),
        coverage,
        scenario.vocabulary().reasons().stream()
            .filter(reason -> !coverage.containsKey(reason))
            .toList(),
        failures);
  }

  private Optional<Mismatch> replay(Sample behaviour) {
    if (behaviour.trace().steps().isEmpty()) {
      throw new NoVerdict("TLC gave an empty behaviour");
    }
    return Mismatch.between(follow(behaviour).trace(), behaviour.trace());
  }

  private TraceReplayer follow(Sample run) {
    int index = run.caseIndex();
    return TraceReplayer.follow(
        cases.scenario(index), cases.deployment(index), run.trace().steps());
  }

  /** Counts the outcomes with no mismatch, and keeps the first few of the others as failures. */
  private int matches(String noun, List<Optional<Mismatch>> outcomes) {
    int failed = 0;
    for (int i = 0; i < outcomes.size(); i++) {
      if (outcomes.get(i).isPresent() && ++failed <= MOST_FAILURES) {
        failures.add(new ConformResult.Failure(noun + " " + (i + 1), outcomes.get(i).get()));
      }
    }
    return outcomes.size() - failed;
  }

  private static Map<String, Integer> coverage(List<Sample> samples) {
    Map<String, Integer> coverage = new TreeMap<>();
    samples.stream()
        .flatMap(sample -> sample.trace().states().stream().skip(1))
        .flatMap(
            state ->
                Stream.of(state.step().get("action"), state.shared().get("outcome").get("verdict")))
        .map(Value::toString)
        .filter(name -> !name.equals("ok"))
        .forEach(name -> coverage.merge(name, 1, Integer::sum));
    return coverage;
  }
}
