package hopcheck.harness.delay;

import static hopcheck.harness.delay.DelaySchema.name;

import hopcheck.harness.Bounds;
import hopcheck.harness.Model;
import hopcheck.harness.Value;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.protocol.delay.Delays;
import hopcheck.protocol.delay.Parameters;
import hopcheck.protocol.delay.Strategy;
import hopcheck.protocol.delay.Weights;
import hopcheck.text.BadValue;
import hopcheck.text.Words;
import java.math.BigDecimal;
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
 * The metric and the mappings as the model's tables. They hold each value that can arise: on any
 * loop-free path from a source, and on any way that a request can take from a source or from an
 * adversary. A value that they lacked would stop TLC with an error, and never change a verdict.
 */
final class Tables {
  private static final int MOST_VALUES = 5000;
  private static final int MOST_STEPS = 2_000_000;

  /** A request that some node may come to send because of an adversary. */
  private record Claim(NodeId sender, BigDecimal value) {}

  private final Delays delays;
  private final Parameters parameters;
  private final Weights weights;
  private final Clocks clocks;
  private final DelaySchema schema;
  private final Network network;
  private final Bounds bounds;
  private final List<BigDecimal> paces;

  /** Operator Met: for each value, the weights that it can meet. */
  private final SortedMap<BigDecimal, Set<BigDecimal>> met;

  private final Set<Claim> claims = new HashSet<>();
  private int steps;

  Tables(DelayDeployment deployment, Bounds bounds) {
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
    bounds
        .sources()
        .forEach(source -> walk(source, weights.initial(), new HashSet<>(Set.of(source)), false));
    List<BigDecimal> lies =
        parameters.local() || bounds.edits() == 0
            ? List.of()
            : Stream.of(
                    weights.initial(),
                    met.keySet().stream()
                        .filter(value -> !delays.isDiscarded(value))
                        .reduce((better, worse) -> worse)
                        .orElseThrow())
                .distinct()
                .toList();
    if (!parameters.local()) {
      flood(lies);
    }
    List<String> edits =
        List.of(
            lies.isEmpty()
                ? "an edit changes the query, cuts a reply's first relay, or forges a packet"
                : "an edit changes the query, cuts a reply's first relay, forges a packet, or claims the metric "
                    + Words.list(lies.stream().map(DelaySchema::print).toList(), "or"));
    return Model.of(
        "DelayOrdered", settings(lies), Set.of("delay", "window"), clocks.conditions(), edits);
  }

  /**
   * Adds the values that requests can take once adversaries interfere. Each round stands for one
   * more request by an adversary.
   */
  private void flood(List<BigDecimal> lies) {
    bounds
        .sources()
        .forEach(source -> walk(source, weights.initial(), new HashSet<>(Set.of(source)), true));
    List<BigDecimal> invented =
        Stream.concat(
                lies.stream(),
                bounds.sent().stream().map(packet -> canonical(packet.get("metric").toString())))
            .toList();
    invented.forEach(this::row);
    bounds
        .adversaries()
        .forEach(adversary -> invented.forEach(value -> claims.add(new Claim(adversary, value))));
    Set<Claim> followed = new HashSet<>();
    for (int round = 0; round < Math.max(1, bounds.requests()); round++) {
      for (Claim claim : List.copyOf(claims)) {
        if (followed.add(claim)) {
          walk(claim.sender(), claim.value(), new HashSet<>(Set.of(claim.sender())), true);
          if (bounds.shortcuts() && bounds.adversaries().contains(claim.sender())) {
            overhear(claim.sender(), claim.sender(), claim.value());
          }
        }
      }
    }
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
        walk(
            to,
            asRequest && parameters.legacy().contains(to)
                ? value
                : extend(value, weights.of(from, to)),
            visited,
            asRequest);
        visited.remove(to);
      } else if (asRequest) {
        // A node that relays every better request weighs even those that come back to it.
        extend(value, weights.of(from, to));
      }
    }
  }

  /**
   * Adds the requests that an adversary can cause by passing on what it hears: itself, or through a
   * shortcut.
   */
  private void overhear(NodeId from, NodeId adversary, BigDecimal value) {
    claims.add(new Claim(adversary, extend(value, weights.of(from, adversary))));
    for (NodeId other : bounds.shortcuts() ? bounds.adversaries() : List.<NodeId>of()) {
      claims.add(new Claim(other, extend(value, weights.of(from, other))));

      for (NodeId next : network.neighbours(other)) {
        claims.add(
            new Claim(
                next,
                parameters.legacy().contains(next)
                    ? value
                    : extend(value, weights.of(from, next))));
      }
    }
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

  private Value.Fields settings(List<BigDecimal> lies) {
    Map<BigDecimal, Value> rows = new HashMap<>();
    met.forEach(
        (value, next) ->
            rows.put(
                value,
                Value.fields(
                    Map.of(
                        "rank", Value.of(rows.size()),
                        "discarded", Value.of(delays.isDiscarded(value)),
                        "delay",
                            byClock(
                                !parameters.local() && !delays.isDiscarded(value),
                                pace -> delays.pathDelay(value, pace)),
                        "next", table(next, weight -> name(weights.met(value, weight)))))));
    Map<String, Value> settings = new HashMap<>();
    settings.put("relay", Value.of(Words.of(parameters.strategy().relay)));
    settings.put("target", Value.of(Words.of(parameters.strategy().target)));
    settings.put("legacy", Value.set(parameters.legacy(), Value::of));
    settings.put(
        "timing",
        Value.of(
            parameters.strategy() == Strategy.BEST_REPLY
                ? "window"
                : Words.of(parameters.timing())));
    settings.put(
        "window",
        Value.of(parameters.strategy() == Strategy.BEST_REPLY ? parameters.window().toNanos() : 0));
    settings.put(
        "clocks", Value.table(network.nodes(), v -> Value.of(paces.indexOf(clocks.paceOf(v)) + 1)));
    settings.put("initial", name(weights.initial()));
    settings.put("phantom", name(weights.phantom()));
    settings.put("claims", Value.set(lies, DelaySchema::name));
    settings.put(
        "weights",
        Value.table(
            network.nodes(), u -> Value.table(network.neighbours(u), v -> name(weights.of(u, v)))));
    settings.put("values", table(met.keySet(), value -> Objects.requireNonNull(rows.get(value))));
    settings.put("links", table(parameters.local() ? weights.inUse() : Set.of(), this::link));
    return Value.fields(settings);
  }

  private Value link(BigDecimal weight) {
    boolean discarded = delays.isDiscarded(weights.met(weights.initial(), weight));
    return Value.fields(
        Map.of(
            "discarded",
            Value.of(discarded),
            "delay",
            byClock(!discarded, pace -> delays.linkDelay(weight, pace))));
  }

  /**
   * A delay for each of the nodes' paces. One that no node uses is left out, as it might not fit
   * TLC's integers.
   */
  private Value byClock(boolean used, ToLongFunction<BigDecimal> delay) {
    return Value.sequence(
        used && parameters.strategy() == Strategy.DELAY_ORDERED ? paces : List.of(),
        pace -> Value.of(delay.applyAsLong(pace)));
  }

  private static Value table(Collection<BigDecimal> keys, Function<BigDecimal, Value> row) {
    SortedMap<NodeId, Value> rows = new TreeMap<>();
    keys.forEach(key -> rows.put(name(key).node(), row.apply(key)));
    return new Value.Table(rows);
  }
}
