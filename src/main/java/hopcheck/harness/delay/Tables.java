package hopcheck.harness.delay;

import static hopcheck.harness.delay.DelaySchema.name;

import hopcheck.harness.Bounds;
import hopcheck.harness.Model;
import hopcheck.harness.ModuleModel;
import hopcheck.harness.RouteMetric;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.module.ProtocolModule;
import hopcheck.module.Setup;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.delay.Delays;
import hopcheck.protocol.delay.Parameters;
import hopcheck.protocol.delay.Strategy;
import hopcheck.protocol.delay.Weights;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Builds look-up tables of path values and delays for TLC, which has no decimal arithmetic. They
 * hold each value that can arise: on any loop-free path from a source, and on any way that a
 * request can take from a source or from an adversary. A missing value would stop TLC with an
 * error, and never change a verdict.
 */
final class Tables {
  private static final int MOST_VALUES = 5000;
  private static final int MOST_STEPS = 2_000_000;

  /** The sender and the metric of a request that an adversary can cause. */
  private record SentValue(NodeId sender, BigDecimal value) {}

  private final DelayDeployment deployment;
  private final Delays delays;
  private final Parameters parameters;
  private final Weights weights;
  private final Clocks clocks;
  private final DelaySchema schema;
  private final Network network;
  private final Bounds bounds;
  private final List<BigDecimal> paces;

  /** For each path value, the link weights that can extend it: the domain of TLA+ operator Met. */
  private final SortedMap<BigDecimal, Set<BigDecimal>> met;

  private final Set<SentValue> claims = new HashSet<>();
  private int steps;

  Tables(DelayDeployment deployment, Bounds bounds) {
    this.deployment = deployment;
    this.delays = deployment.delays();
    this.clocks = deployment.clocks();
    this.schema = deployment.schema();
    this.parameters = delays.parameters();
    this.weights = delays.weights();
    this.network = schema.network();
    this.bounds = bounds;
    this.paces = network.nodes().stream().map(clocks::paceOf).distinct().toList();
    this.met = new TreeMap<>(weights.order());
  }

  Model model() {
    row(weights.initial());
    bounds.sources().forEach(source -> walk(source, weights.initial(), false));
    // An adversary lies with the best value, or with the worst that is not discarded.
    BigDecimal worst =
        met.keySet().stream()
            .filter(value -> !delays.isDiscarded(value))
            .max(weights.order())
            .orElseThrow();
    boolean mayLie = !parameters.local() && bounds.edits() > 0;
    List<BigDecimal> lies =
        mayLie ? Stream.of(weights.initial(), worst).distinct().toList() : List.of();
    if (!parameters.local()) {
      flood(lies);
    }
    String moves =
        lies.isEmpty()
            ? "no metric"
            : "a metric to " + Words.list(lies.stream().map(DelaySchema::print).toList(), "or");
    Map<String, BigDecimal> named = new HashMap<>();
    met.keySet().forEach(value -> named.put(name(value).toString(), DelaySchema.rounded(value)));
    Value.Fields constants =
        Value.fields(
            Map.of(
                "settings",
                settings(),
                "claims",
                Value.set(lies, DelaySchema::name),
                "phantom",
                name(weights.phantom()),
                "metrics",
                Value.byLink(network, (u, v) -> name(weights.of(u, v)))));
    ProtocolModule module = ProtocolModule.builtIn(DelayDeployment.MODULE);
    return ModuleModel.of(
            new Setup(
                module, module.defaults(), check -> false, network, new SolverLevels(deployment)),
            deployment.vocabulary(),
            Translation.NONE,
            true,
            List.of(),
            moves)
        .with(constants, Set.of("delay", "window"), clocks.conditions())
        .with(new RouteMetric.Named(named));
  }

  /**
   * Adds the values that requests can take once adversaries interfere. Each round stands for one
   * more request by an adversary.
   */
  private void flood(List<BigDecimal> lies) {
    bounds.sources().forEach(source -> walk(source, weights.initial(), true));
    List<BigDecimal> invented = new ArrayList<>(lies);
    bounds.sent().forEach(packet -> invented.add(canonical(packet.get("metric").toString())));
    for (BigDecimal value : invented) {
      row(value);
      bounds.adversaries().forEach(adversary -> claims.add(new SentValue(adversary, value)));
    }
    Set<SentValue> followed = new HashSet<>();
    for (int round = 0; round < Math.max(1, bounds.requests()); round++) {
      for (SentValue claim : List.copyOf(claims)) {
        if (followed.add(claim)) {
          walk(claim.sender(), claim.value(), true);
          if (bounds.shortcuts() && bounds.adversaries().contains(claim.sender())) {
            overhear(claim.sender(), claim.sender(), claim.value());
          }
        }
      }
    }
  }

  private void walk(NodeId first, BigDecimal value, boolean asRequest) {
    walk(first, value, new HashSet<>(Set.of(first)), asRequest);
  }

  /** Follows each loop-free path, with its true value or with the one that a request has on it. */
  private void walk(NodeId from, BigDecimal value, Set<NodeId> visited, boolean asRequest) {
    for (NodeId to : network.neighbours(from)) {
      if (++steps > MOST_STEPS || met.size() > MOST_VALUES) {
        throw new BadValue(
            "this network has too many paths, or paths of too many values, for the model's tables",
            "use a smaller one, fewer different weights or 'requests 1', or try 'fuzz'");
      }
      if (asRequest && bounds.adversaries().contains(to)) {
        overhear(from, to, value);
      } else if (visited.add(to)) {
        BigDecimal next =
            asRequest ? relayed(value, from, to) : extend(value, weights.of(from, to));
        walk(to, next, visited, asRequest);
        visited.remove(to);
      } else if (asRequest) {
        // A node that relays every better request also computes the value of one that loops back.
        extend(value, weights.of(from, to));
      }
    }
  }

  /**
   * Adds the requests that an adversary can cause by passing on what it hears: as a relay, as a
   * repeater, or through a colluder.
   */
  private void overhear(NodeId from, NodeId adversary, BigDecimal value) {
    claims.add(new SentValue(adversary, extend(value, weights.of(from, adversary))));
    for (NodeId other : bounds.shortcuts() ? bounds.adversaries() : List.<NodeId>of()) {
      claims.add(new SentValue(other, extend(value, weights.of(from, other))));

      network
          .neighbours(other)
          .forEach(to -> claims.add(new SentValue(to, relayed(value, from, to))));
    }
  }

  /** The value of a request once a node has relayed it. A legacy node leaves it as it is. */
  private BigDecimal relayed(BigDecimal value, NodeId from, NodeId to) {
    return parameters.legacy().contains(to) ? value : extend(value, weights.of(from, to));
  }

  private BigDecimal extend(BigDecimal value, BigDecimal weight) {
    BigDecimal longer = weights.met(value, weight).stripTrailingZeros();
    if (weights.isBetter(longer, value)) {
      throw new BadValue(
          "the metric %s makes a path of value %s better by a link of weight %s"
              .formatted(
                  parameters.metric().name(), DelaySchema.print(value), DelaySchema.print(weight)));
    }
    row(longer);
    row(value).add(weight);
    return longer;
  }

  private Set<BigDecimal> row(BigDecimal value) {
    return met.computeIfAbsent(value, v -> new TreeSet<>());
  }

  private BigDecimal canonical(String text) {
    BigDecimal value = schema.parse(text);
    if (!name(value).toString().equals(text)) {
      throw new BadValue("a trace must write the metric " + text + " as " + name(value));
    }
    return value;
  }

  private Value.Fields settings() {
    Map<BigDecimal, Value> rows = new HashMap<>();
    for (BigDecimal value : met.keySet()) {
      boolean discarded = delays.isDiscarded(value);
      Value delay =
          byClock(!parameters.local() && !discarded, pace -> delays.pathDelay(value, pace));
      Value next = table(row(value), weight -> name(weights.met(value, weight)));
      rows.put(
          value,
          entry(discarded, delay)
              .with("rank", Value.of(rows.size()))
              .with(
                  "farBetter",
                  Value.of(
                      parameters.late().isEmpty()
                          ? 0
                          : met.keySet().stream()
                              .takeWhile(other -> parameters.isFarBetter(other, value))
                              .count()))
              .with("next", next));
    }
    Map<String, Value> settings =
        new HashMap<>(((Value.Fields) Value.ofPlain(SolverLevels.conduct(parameters))).fields());
    settings.put("kind", Value.of("table"));
    settings.put("none", Value.of(""));
    settings.put("late", Value.of(parameters.late().isPresent() ? 0 : -1));
    settings.put(
        "clocks", Value.table(network.nodes(), v -> Value.of(paces.indexOf(clocks.paceOf(v)) + 1)));
    settings.put("initial", name(weights.initial()));

    settings.put("values", table(met.keySet(), value -> Objects.requireNonNull(rows.get(value))));
    settings.put("links", table(parameters.local() ? weights.inUse() : Set.of(), this::link));
    return Value.fields(settings);
  }

  private Value link(BigDecimal weight) {
    boolean discarded = delays.isDiscarded(weights.met(weights.initial(), weight));
    return entry(discarded, byClock(!discarded, pace -> delays.linkDelay(weight, pace)));
  }

  private static Value.Fields entry(boolean discarded, Value delay) {
    return Value.fields(Map.of("discarded", Value.of(discarded), "delay", delay));
  }

  /**
   * A delay for each distinct clock speed. The sequence is empty if no node uses the delay, which
   * might not fit TLC's integers.
   */
  private Value byClock(boolean used, ToLongFunction<BigDecimal> delay) {
    return Value.sequence(
        used && parameters.strategy() == Strategy.DELAY_ORDERED ? paces : List.of(),
        pace -> Value.of(delay.applyAsLong(pace)));
  }

  private static Value table(Collection<BigDecimal> keys, Function<BigDecimal, Value> row) {
    SortedMap<NodeId, Value> rows = new TreeMap<>();
    keys.forEach(key -> rows.put(name(key).node(), row.apply(key)));
    return new Value.ByNode(rows);
  }
}
