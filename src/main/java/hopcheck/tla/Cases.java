package hopcheck.tla;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.engine.ModelSteps;
import hopcheck.engine.Systems;
import hopcheck.harness.Bounds;
import hopcheck.harness.Deployment;
import hopcheck.harness.Model;
import hopcheck.harness.Specification;
import hopcheck.harness.Value;
import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.result.NoVerdict;
import hopcheck.result.Reason;
import hopcheck.scenario.Adversary;
import hopcheck.scenario.OwnProperty;
import hopcheck.scenario.Scenario;
import hopcheck.sim.Run;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Writes a scenario's cases (each a network, its adversaries and settings) as TLA+ module MC, which
 * gives constant Cases its value.
 */
public final class Cases {
  private static final Pattern EXTENDS = Pattern.compile("(?m)^EXTENDS (.*)$");
  private static final Set<String> TIMES = Set.of("latency", "times", "time", "instants");

  /** The most times at which an adversary may send, in one case. Each multiplies the states. */
  private static final int MOST_INSTANTS = 12;

  private final List<Scenario> scenarios;
  private final List<Deployment> deployments;
  private final List<Model> models = new ArrayList<>();
  private final List<Value.Fields> values = new ArrayList<>();
  private final long unit;
  private long stride;

  private Cases(List<Scenario> scenarios, IntFunction<List<Value>> sent) {
    this.scenarios = scenarios;
    deployments = scenarios.stream().map(Scenario::deploy).toList();
    for (int i = 0; i < size(); i++) {
      Scenario scenario = scenarios.get(i);
      models.add(specification(i).model(bounds(scenario, sent.apply(i))));
      Value.Fields value = describe(scenario, models.get(i));
      values.add(timed() ? withTimes(value, scenario) : value);
    }
    // The instants are multiples of the unit, so that must be known first.
    unit = timed() ? text(List.of()).unit() : 1;
    for (int i = 0; timed() && i < size(); i++) {
      values.set(i, values.get(i).with("instants", instants(scenarios.get(i))));
    }
  }

  /**
   * Refuses adversaries with extra identities if the model lacks those, as a search could then miss
   * an attack.
   */
  public static void requireModelledIdentities(Scenario scenario) {
    if (scenario.adversaries().stream().anyMatch(m -> !m.identities().isEmpty())
        && (scenario.searched().protocol().keepsTables()
            || scenario.searched().protocol().routing().isEmpty())) {
      throw new BadValue(
          "this model gives an adversary no further 'identities'. Only protocols of route discovery have them",
          "'run' and 'fuzz' play them. The nearest power that is searched is 'can spoof'");
    }
  }

  public static Cases of(Scenario scenario) {
    requireModelledIdentities(scenario);
    List<Scenario> cases = scenario.cases().limit(Scenario.MOST_CASES + 1).toList();
    if (cases.size() > Scenario.MOST_CASES) {
      throw new NoVerdict(Reason.tooManyCases());
    }

    try {
      cases.forEach(Systems::requireSteps);
      return new Cases(cases, index -> List.of());
    } catch (BadValue refusal) {
      throw NoVerdict.beyondModel(refusal);
    }
  }

  /** The same cases, whose models also know what adversaries send in some traces. */
  public Cases covering(List<ModelTraces.Plan> plans) {
    Map<Integer, List<Value>> sent = new HashMap<>();
    for (ModelTraces.Plan plan : plans) {
      List<Value> packets = sent.computeIfAbsent(plan.caseIndex(), i -> new ArrayList<>());
      plan.steps().stream()
          .filter(step -> step.get("action").toString().equals("send"))
          .forEach(step -> packets.add(step.get("frame").get("packet")));
    }
    return new Cases(scenarios, index -> sent.getOrDefault(index, List.of()));
  }

  /** The first case's specification, for questions that have the same answer in every case. */
  public Specification specification() {
    return specification(0);
  }

  private Specification specification(int index) {
    return deployments.get(index).specification();
  }

  public boolean timed() {
    return deployments.get(0).timing().hasClock();
  }

  public boolean isStrict(Adversary adversary) {
    return adversary.strict() && scenarios.get(0).protocol().screens();
  }

  public boolean settles() {
    return deployments.get(0).timing().settles();
  }

  private static Bounds bounds(Scenario scenario, List<Value> sent) {
    List<Adversary> adversaries = scenario.adversaries();
    return new Bounds(
        scenario.pairs(),
        scenario.outages(),
        adversaries.stream().map(Adversary::id).toList(),
        adversaries.stream().mapToInt(a -> a.limit(PacketKind.REQUEST)).sum(),
        edits(scenario),
        adversaries.stream().anyMatch(a -> a.repeats() || a.can(Adversary.Power.COLLUDE)),
        sent);
  }

  public static int edits(Scenario scenario) {
    return scenario.adversaries().stream().mapToInt(Adversary::edits).max().orElse(0);
  }

  public int size() {
    return scenarios.size();
  }

  public Scenario scenario(int index) {
    return scenarios.get(index);
  }

  public Deployment deployment(int index) {
    return deployments.get(index);
  }

  public List<Model> models() {
    return models;
  }

  /** The translation to TLA+ text, at a scale that fits the cases and these other values. */
  TlaText text(List<Value> others) {
    Set<String> quantities = new HashSet<>(models.get(0).quantities());
    quantities.addAll(timed() ? TIMES : Set.of());
    return new TlaText(
        quantities, models.get(0), Stream.concat(values.stream(), others.stream()).toList());
  }

  /** The longest time between two instants at which an adversary may send. */
  public Duration stride() {
    return Duration.ofNanos(stride);
  }

  /** Whether the adversaries' sending times skip some times at which an event could happen. */
  public boolean skipsTimes() {
    return stride > unit;
  }

  /**
   * The times at which an adversary may send: evenly spaced over the time that the case takes when
   * the adversaries behave.
   */
  private Value instants(Scenario scenario) {
    long units =
        scenario.adversaries().isEmpty() ? 0 : Run.length(scenario.unscripted()).toNanos() / unit;
    long step = Math.max(1, (units + MOST_INSTANTS - 1) / MOST_INSTANTS);
    stride = Math.max(stride, step * unit);
    return Value.set(
        LongStream.rangeClosed(1, units / step).boxed().toList(), n -> Value.of(n * step * unit));
  }

  /** The files for TLC: MC.tla, which extends this module, and every module that it needs. */
  Map<String, String> files(String module, TlaText text) {
    return files(module, text, List.of());
  }

  /** The same, where MC also judges some of the scenario's own properties as OwnBroken. */
  Map<String, String> files(String module, TlaText text, List<OwnProperty> own) {
    List<String> records = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      Value.Fields value = values.get(i);
      if (!own.isEmpty()) {
        value = value.with("own", Conditions.describe(own, models.get(i).metric(), text.unit()));
      }
      records.add(record(value, text));
    }
    String cases = String.join(",\n", records);
    Map<String, String> files = new TreeMap<>();
    files.put(
        "MCCaseList.tla",
        module(
            "MCCaseList",
            "Integers, TLC",
"""
\\* Metrics and times are scaled to integers. In a name, %%hex_ stands for one character.
CaseList == <<
%s
>>
"""
                .formatted(cases)));
    // TLC evaluates a definition once, but a constant's replacement at every use, so MCCases only
    // names CaseList. Until TLC has evaluated that list, it walks all of it for each mention of
    // Cases, so MCCaseList is extended first.
    String parents = "MCCaseList, " + module;
    String body = "MCCases == CaseList\n";
    if (size() == 1) {
      body += "OnlyCase == CaseList[1]\n";
    }
    if (!own.isEmpty()) {
      parents += ", OwnProperties";
      body +=
          "OwnBroken == BrokenOwnProperties(JudgedRoutes)\nOwnPropertiesHold == OwnBroken = {}\n";
      include("OwnProperties", files);
    }
    files.put("MC.tla", module("MC", parents, body));
    models.get(0).given().keySet().forEach(name -> include(name, files));
    include(module, files);
    return files;
  }

  static String module(String name, String parents, String body) {
    return "---- MODULE %s ----\nEXTENDS %s\n\n%s====\n".formatted(name, parents, body);
  }

  /** Adds a module of ours, and those that it extends. TLC brings the standard ones. */
  void include(String module, Map<String, String> files) {
    Optional.ofNullable(models.get(0).given().get(module))
        .or(() -> bundled(module))
        .ifPresent(
            text -> {
              files.put(module + ".tla", text);
              EXTENDS
                  .matcher(text)
                  .results()
                  .flatMap(line -> Pattern.compile(", *").splitAsStream(line.group(1).strip()))
                  .filter(parent -> !files.containsKey(parent + ".tla"))
                  .forEach(parent -> include(parent, files));
            });
  }

  private static Optional<String> bundled(String module) {
    try (InputStream in = Cases.class.getResourceAsStream("/spec/" + module + ".tla")) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a case with one field on each line, for whoever reads a kept model. */
  private static String record(Value.Fields value, TlaText text) {
    return value.fields().entrySet().stream()
        .map(field -> text.field(field.getKey(), field.getValue()))
        .collect(Collectors.joining(",\n   ", "  [", "]"));
  }

  private static Value.Fields withTimes(Value.Fields value, Scenario scenario) {
    Network network = scenario.network();
    return value
        .with("times", Value.sequence(scenario.timeline(), e -> Value.of(e.time().toNanos())))
        .with(
            "latency",
            Value.byLink(network, (u, v) -> Value.of(network.latencyNanos(new Arc(u, v)))));
  }

  private Value.Fields describe(Scenario scenario, Model model) {
    Network network = scenario.network();
    SortedMap<NodeId, Value> adversaries = new TreeMap<>();
    for (Adversary adversary : scenario.adversaries()) {
      Map<String, Value> limits = new HashMap<>(Map.of("edits", Value.of(adversary.edits())));
      scenario
          .vocabulary()
          .packets()
          .forEach(kind -> limits.put(kind.name(), Value.of(adversary.limit(kind))));
      Value powers = Value.set(adversary.powers(), power -> Value.of(Words.of(power)));
      Value.Fields described =
          Value.fields(Map.of("powers", powers, "limits", Value.fields(limits)));
      if (!adversary.identities().isEmpty()) {
        described = described.with("identities", Value.set(adversary.identities(), Value::of));
      }
      adversaries.put(
          adversary.id(),
          isStrict(adversary) ? described.with("independence", Value.of("strict")) : described);
    }
    return Value.fields(
        Map.of(
            "neighbours",
            Value.table(network.nodes(), node -> Value.set(network.neighbours(node), Value::of)),
            "stranger",
            Value.of(network.stranger()),
            "lossy",
            Value.set(scenario.lossy(settles()), Value::of),
            "down",
            Value.set(scenario.initiallyDown(), Value::of),
            "timeline",
            Value.sequence(scenario.events(), event -> ModelSteps.event(event, network)),
            "adversaries",
            new Value.ByNode(adversaries),
            "protocol",
            model.settings()));
  }
}
