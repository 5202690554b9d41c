package hopcheck.sim;

import hopcheck.game.Table;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.protocol.Audit;
import hopcheck.protocol.DataMonitor;
import hopcheck.protocol.Frame;
import hopcheck.protocol.PacketKind;
import hopcheck.protocol.Protocol;
import hopcheck.protocol.ProtocolPair;
import hopcheck.protocol.Route;
import hopcheck.scenario.Expectation;
import hopcheck.scenario.Figure;
import hopcheck.scenario.Printer;
import hopcheck.scenario.Scenario;
import hopcheck.scenario.Step;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Watches a run, counts, and holds the outcome against the expectations. */
final class RunStatistics {
  private final Scenario scenario;
  private final World world;
  private final Supplier<Optional<Duration>> clock;
  private final List<Route> routes = new ArrayList<>();
  private final Map<String, String> violations = new HashMap<>();
  private final Map<String, List<NodeId>> notStrict = new HashMap<>();
  private final Map<Expectation.Rejects, Integer> rejections = new LinkedHashMap<>();
  private final Map<Figure, Long> counts = new HashMap<>();
  private final Map<Arc, Duration> starts = new HashMap<>();
  private Optional<Audit.Findings> audited = Optional.empty();
  private Optional<Duration> setupTime = Optional.empty();

  RunStatistics(Scenario scenario, World world, Supplier<Optional<Duration>> clock) {
    this.scenario = scenario;
    this.world = world;
    this.clock = clock;
    world.observe(this::count);
  }

  void reject(NodeId node, PacketKind kind, String check) {
    rejections.merge(new Expectation.Rejects(node, kind, check), 1, Integer::sum);
  }

  void add(Figure figure, long amount) {
    counts.merge(figure, amount, Long::sum);
  }

  void add(Audit.Findings findings) {
    violations.putAll(findings.violations());
    findings.costs().forEach((cost, amount) -> add(Figure.of(cost), amount));
    audited = Optional.of(findings);
  }

  static Map<String, Verdict> verdicts(Scenario scenario, Map<String, String> violations) {
    Map<String, Verdict> verdicts = new LinkedHashMap<>();
    for (String property : scenario.properties()) {
      verdicts.put(property, violations.containsKey(property) ? Verdict.VIOLATED : Verdict.HOLDS);
    }
    return verdicts;
  }

  RunResult result(List<String> story, Map<Figure, BigDecimal> traffic) {
    Map<String, Verdict> verdicts = verdicts(scenario, violations);
    Map<Figure, BigDecimal> figures = figures();
    figures.putAll(traffic);
    audited.ifPresent(
        found ->
            new TreeMap<>(found.figures())
                .forEach(
                    (name, value) -> figures.put(Figure.named(name, scenario.protocol()), value)));
    List<RunResult.Rejection> rejected = new ArrayList<>();
    rejections.forEach(
        (r, count) -> rejected.add(new RunResult.Rejection(r.node(), r.kind(), r.check(), count)));
    if (scenario.steps().isEmpty()
        && notStrict.values().stream().anyMatch(users -> !users.isEmpty())) {
      // A rule may use such a frame in passing, and the attack work just as well without.
      notStrict
          .keySet()
          .removeAll(Run.play(scenario.strictly().withoutData()).violations().keySet());
    }
    List<Finding> findings =
        scenario.expectations().stream().map(e -> finding(e, verdicts, figures)).toList();
    return new RunResult(
        scenario.network(),
        verdicts,
        violations,
        routes,
        world.monitor().policies(),
        rejected,
        figures,
        audited.map(Audit.Findings::distrust).orElse(Collections.emptySortedMap()),
        findings,
        story,
        caveats(verdicts),
        notStrict,
        world.hostiles().stream().anyMatch(AdversaryNode::hasSpoofed));
  }

  private List<String> caveats(Map<String, Verdict> verdicts) {
    List<String> caveats = new ArrayList<>();
    Protocol routing =
        scenario.protocol() instanceof ProtocolPair both ? both.routing() : scenario.protocol();
    List<String> holding =
        routing.properties(scenario.settings().of(routing)).stream()
            .filter(property -> verdicts.get(property) == Verdict.HOLDS)
            .toList();
    if (routes.isEmpty()
        && world.monitor().policies().isEmpty()
        && !holding.isEmpty()
        && !(routing instanceof DataMonitor)) {
      caveats.add(
          "no route was accepted, so " + Words.list(holding, "and") + " had nothing to judge");
    }
    caveats.addAll(
        world.deployment().passedOver(routes.stream().map(Route::path).toList(), holding));
    audited.map(Audit.Findings::caveats).ifPresent(caveats::addAll);
    return caveats;
  }

  private void count(Move move) {
    boolean tunnelled =
        move.cause() instanceof Move.Sent send && send.aimed() && send.audience().isEmpty();
    for (Frame frame : tunnelled ? List.<Frame>of() : move.sent()) {
      add(Figure.sent(frame.packet().kind()), 1);
      add(Figure.BYTES_SENT, frame.packet().encode().length);
    }
    if (move.cause() instanceof Move.Happened happened
        && happened.event() instanceof Step.Discover discovery) {
      clock
          .get()
          .ifPresent(now -> starts.put(new Arc(discovery.source(), discovery.target()), now));
    } else if (move.isRejection()
        && move.cause() instanceof Move.Received received
        && world.isCorrect(received.arc().to())) {
      reject(received.arc().to(), received.frame().packet().kind(), move.verdict());
    }
    move.violations().forEach(violations::putIfAbsent);
    move.violations()
        .keySet()
        .forEach(property -> notStrict.computeIfAbsent(property, first -> notStrict()));
    move.route().ifPresent(this::accept);
  }

  private List<NodeId> notStrict() {
    return world.hostiles().stream()
        .filter(hostile -> hostile.hasUsedRejectedFrame(world.deployment()))
        .map(AdversaryNode::id)
        .toList();
  }

  private void accept(Route route) {
    if (routes.isEmpty()) {
      Duration start =
          starts.get(new Arc(route.path().get(0), route.path().get(route.path().size() - 1)));
      setupTime = start == null ? Optional.empty() : clock.get().map(now -> now.minus(start));
    }
    routes.add(route);
  }

  private Map<Figure, BigDecimal> figures() {
    Map<Figure, BigDecimal> figures = new LinkedHashMap<>();
    Map<Figure, Long> totals = new HashMap<>(counts);
    world
        .activeNodes()
        .forEach(
            node ->
                node.costs()
                    .forEach((cost, amount) -> totals.merge(Figure.of(cost), amount, Long::sum)));
    Figure.counts(scenario.vocabulary())
        .forEach(
            figure -> figures.put(figure, BigDecimal.valueOf(totals.getOrDefault(figure, 0L))));
    figures.put(
        Figure.ROUTES,
        BigDecimal.valueOf((long) routes.size() + world.monitor().policies().size()));
    routes.stream()
        .map(Route::metric)
        .min(world.deployment().preference())
        .ifPresent(best -> figures.put(Figure.ROUTE_METRIC, best));
    setupTime.ifPresent(time -> figures.put(Figure.SETUP_TIME, Dimension.seconds(time)));
    new TreeMap<>(world.monitor().figures())
        .forEach((name, value) -> figures.put(Figure.named(name, scenario.protocol()), value));
    return figures;
  }

  private Finding finding(
      Expectation expected, Map<String, Verdict> verdicts, Map<Figure, BigDecimal> figures) {
    if (expected instanceof Expectation.Verdict verdict) {
      return Finding.of(scenario, verdict, verdicts);
    }
    List<Table> policies = world.monitor().policies();
    boolean met = routes.isEmpty() && policies.isEmpty();
    String found =
        policies.isEmpty()
            ? "the run accepted " + Words.count(routes.size(), "route")
            : "the policy has routes";
    if (expected instanceof Expectation.HasRoute route) {
      met =
          routes.stream().map(Route::path).anyMatch(route.path()::equals)
              || policies.stream().anyMatch(policy -> policy.allows(route.path()));
      found += ", and not this one";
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
    return new Finding(
        new Printer(scenario).expectation(expected), met ? Optional.empty() : Optional.of(found));
  }
}
