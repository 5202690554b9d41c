package hopcheck.sim;

import hopcheck.game.Table;
import hopcheck.harness.Execution;
import hopcheck.harness.Findings;
import hopcheck.harness.Route;
import hopcheck.harness.Step;
import hopcheck.harness.Transition;
import hopcheck.harness.Transmission;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.Packet;
import hopcheck.node.PacketKind;
import hopcheck.node.RouteError;
import hopcheck.result.Caveat;
import hopcheck.result.Finding;
import hopcheck.result.RunResult;
import hopcheck.result.Verdict;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Scenario;
import hopcheck.sim.traffic.Stage;
import hopcheck.sim.traffic.Traffic;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Watches a run, counts its figures, and compares the outcome with the scenario's expectations. */
final class RunStatistics implements Stage.Counts {
  private final Scenario scenario;
  private final Execution run;
  private final List<Route> routes = new ArrayList<>();
  private final Map<String, String> violations = new HashMap<>();

  /**
   * For each violated property, the adversaries that had by then used a correct node's frame that
   * fails their own checks, which 'independence strict' rules out.
   */
  private final Map<String, List<NodeId>> notStrict = new HashMap<>();

  private final Map<Expectation.Rejects, Integer> rejections = new LinkedHashMap<>();
  private final Map<Figure, Long> counts = new HashMap<>();
  private final Map<PacketKind, Figure> sentFigures = new HashMap<>();
  private final RoutingEffort effort = new RoutingEffort();
  private long transmissions;
  private boolean spoofed;

  RunStatistics(Scenario scenario, Execution run) {
    this.scenario = scenario;
    this.run = run;
    run.observe(this::count);
  }

  @Override
  public void reject(NodeId node, PacketKind kind, String check) {
    rejections.merge(new Expectation.Rejects(node, kind, check), 1, Integer::sum);
  }

  /** Counts a routing packet that belongs to one source and target. */
  @Override
  public void sent(PacketKind kind, Arc ends, int bytes) {
    sent(kind, bytes);
    effort.sent(ends);
  }

  void sent(PacketKind kind, int bytes) {
    transmissions++;
    add(sentFigures.computeIfAbsent(kind, Figure::sent), 1);
    add(Figure.BYTES_SENT, bytes);
  }

  void add(Figure figure, long amount) {
    counts.merge(figure, amount, Long::sum);
  }

  /**
   * Builds the run's result. {@code audited} is what the data monitor found, and {@code notes} are
   * remarks from the traffic and the adversaries' rules.
   */
  RunResult result(
      List<String> story, Optional<Traffic> traffic, Findings audited, List<String> notes) {
    Findings found = run.monitor().findings(traffic.map(Traffic::fates).orElse(Map.of()));
    violations.keySet().removeAll(found.held().keySet());
    violations.putAll(found.violations());
    violations.putAll(audited.violations());
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    for (String property : scenario.properties()) {
      verdicts.put(
          property,
          found.unjudged().contains(property)
              ? Verdict.UNKNOWN
              : violations.containsKey(property) ? Verdict.VIOLATED : Verdict.HOLDS);
    }
    Map<Figure, BigDecimal> figures = new LinkedHashMap<>();
    if (scenario.protocol().routing().isPresent()) {
      addRoutingFigures(figures, found);
    }
    addFigures(figures, found);
    traffic.ifPresent(data -> figures.putAll(data.figures()));
    RoutingEffort.addOverhead(figures, transmissions);
    addFigures(figures, audited);
    if (scenario.steps().isEmpty()
        && notStrict.values().stream().anyMatch(users -> !users.isEmpty())) {
      // The attack may not need the rejected frame that a rule used. Run again under 'independence
      // strict', and drop the remark for each property that is still violated.
      Scenario strict = scenario.strictly();
      notStrict
          .keySet()
          .removeAll(
              Run.play(scenario.repairs() ? strict : strict.withoutData()).violations().keySet());
    }
    List<RunResult.RejectionCount> rejected = new ArrayList<>();
    rejections.forEach(
        (r, count) ->
            rejected.add(new RunResult.RejectionCount(r.node(), r.kind(), r.check(), count)));
    return new RunResult(
        scenario.network(),
        scenario.adversaries().stream().map(Adversary::id).toList(),
        verdicts,
        violations,
        routes,
        found.policies(),
        rejected,
        figures,
        traffic.map(this::flows).orElse(List.of()),
        traffic.map(Traffic::packetsByLink).orElse(Map.of()),
        found.distrust().isEmpty() ? audited.distrust() : found.distrust(),
        audited.ranking(),
        found.untested().isEmpty() ? audited.untested() : found.untested(),
        found.held(),
        scenario.expectations().stream()
            .map(e -> finding(e, verdicts, figures, found.policies()))
            .toList(),
        story,
        Stream.of(
                Caveat.IsolatedAdversary.in(scenario).stream().map(Caveat::text).toList(),
                caveats(verdicts, found),
                found.caveats(),
                audited.caveats())
            .flatMap(List::stream)
            .toList(),
        notStrict,
        spoofed,
        notes);
  }

  private List<RunResult.FlowResult> flows(Traffic traffic) {
    List<RunResult.FlowResult> flows = new ArrayList<>();
    for (Map<Figure, BigDecimal> figures : traffic.figuresByFlow()) {
      Scenario.Data plan = scenario.data().get(flows.size());
      flows.add(
          new RunResult.FlowResult(
              plan.ends(),
              scenario.protocol().keepsTables() ? figures : effort.addTo(figures, plan.ways())));
    }
    return flows;
  }

  /**
   * Warnings for properties of the routing that hold only because there was no real route to judge.
   */
  private List<String> caveats(Map<String, Verdict> verdicts, Findings found) {
    List<String> holding =
        scenario.protocol().routing().stream()
            .flatMap(routing -> routing.properties(scenario.settings().of(routing)).stream())
            .filter(property -> verdicts.get(property) == Verdict.HOLDS)
            .toList();
    return routes.isEmpty() && found.policies().isEmpty() && !holding.isEmpty()
        ? List.of(
            (scenario.protocol().keepsTables()
                    ? "the run ended with no route, so "
                    : "no route was accepted, so ")
                + Words.list(holding, "and")
                + " had nothing to judge")
        : run.deployment()
            .passedOver(scenario.network(), routes.stream().map(Route::path).toList(), holding);
  }

  private void count(Transition taken) {
    Step step = taken.step();
    for (Transmission<?> sent : taken.sent()) {
      boolean tunnelled =
          taken.audience().isEmpty()
              && sent.injection().filter(Transmission.Injection::aimed).isPresent();
      if (!tunnelled) {
        Packet packet = sent.frame().packet();
        sent(packet.kind(), packet.query().ends(), packet.encode().length);
      }
    }
    if (step instanceof Step.Discover discovery) {
      effort.begun(discovery.ends(), run.time());
    } else if (step instanceof Step.Delivery delivery
        && taken.isRejection()
        && run.isCorrect(delivery.arc().to())) {
      reject(delivery.arc().to(), delivery.kind(), taken.verdict());
    } else if (step instanceof Step.Send send && send.as().isPresent()) {
      spoofed |=
          scenario.adversaries().stream()
              .anyMatch(
                  m ->
                      m.id().equals(send.node())
                          && m.can(Adversary.Power.SPOOF)
                          && !m.identities().contains(send.as().get()));
    }
    if (!taken.violations().isEmpty()) {
      taken.violations().forEach(violations::putIfAbsent);
      taken
          .violations()
          .keySet()
          .forEach(property -> notStrict.computeIfAbsent(property, first -> run.notStrict()));
    }
    if (taken.route().isPresent()) {
      accept(taken.route().get(), taken.received());
    }
  }

  private void accept(Route route, Optional<Transmission<?>> reply) {
    // Take the source and target from the reply's query, as a forged path may end at its forger.
    List<NodeId> path = route.path();
    effort.accepted(
        reply
            .map(taken -> taken.frame().packet().query().ends())
            .orElseGet(() -> new Arc(path.get(0), path.get(path.size() - 1))),
        run.time());

    routes.add(route);
  }

  private void addRoutingFigures(Map<Figure, BigDecimal> figures, Findings found) {
    run.costs().forEach((cost, amount) -> add(Figure.of(cost), amount));
    List<Figure> counted = new ArrayList<>(Figure.counts(scenario.vocabulary()));
    if (!scenario.protocol().keepsTables() && !scenario.data().isEmpty()) {
      counted.add(counted.indexOf(Figure.BYTES_SENT), Figure.sent(RouteError.KIND));
    }
    for (Figure figure : counted) {
      figures.put(figure, BigDecimal.valueOf(counts.getOrDefault(figure, 0L)));
    }
    figures.put(Figure.ROUTES, BigDecimal.valueOf((long) routes.size() + found.policies().size()));
    routes.stream()
        .map(Route::metric)
        .min(run.monitor().preference())
        .ifPresent(best -> figures.put(Figure.ROUTE_METRIC, best));
    effort.setupTime().ifPresent(time -> figures.put(Figure.SETUP_TIME, Dimension.seconds(time)));
    if (!scenario.protocol().keepsTables()) {
      figures.put(Figure.DISCOVERIES_FAILED, BigDecimal.valueOf(effort.failed()));
    }
  }

  private void addFigures(Map<Figure, BigDecimal> figures, Findings found) {
    new TreeMap<>(found.figures())
        .forEach((name, value) -> figures.put(Figure.named(name, scenario.protocol()), value));
  }

  private Finding finding(
      Expectation expected,
      Map<String, Verdict> verdicts,
      Map<Figure, BigDecimal> figures,
      List<Table> policies) {
    if (expected instanceof Expectation.OfProperty verdict) {
      return Finding.of(
          scenario, verdict, verdicts.getOrDefault(verdict.property(), Verdict.UNKNOWN));
    }

    boolean met = routes.isEmpty() && policies.isEmpty();
    String found =
        policies.isEmpty()
            ? "the run accepted " + Words.count(routes.size(), "route")
            : "the policy has routes";
    Predicate<List<NodeId>> isAccepted =
        path ->
            routes.stream().map(Route::path).anyMatch(path::equals)
                || policies.stream().anyMatch(policy -> policy.allows(path));
    if (expected instanceof Expectation.HasRoute route) {
      met = isAccepted.test(route.path());
      found += ", and not this one";
    } else if (expected instanceof Expectation.NoRoute route && !route.path().isEmpty()) {
      met = !isAccepted.test(route.path());
      found = policies.isEmpty() ? "the run accepted it" : "the policy has it";
    } else if (expected instanceof Expectation.Rejects rejects) {
      met = rejections.containsKey(rejects);
      found = "it never did";
    } else if (expected instanceof Expectation.Compares compares) {
      BigDecimal value = figures.get(compares.figure());
      met = value != null && compares.isMetBy(value);
      found =
          value == null
              ? "this run gives it no value"
              : "it is " + compares.figure().dimension().print(value);
    }
    return Finding.of(
        scenario, expected, met ? Finding.Standing.MET : Finding.Standing.NOT_MET, found);
  }
}
