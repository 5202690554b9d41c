package hopcheck.game;

import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** A routing policy with its certified cost, still in the solvers' arrays. */
public final class CertifiedPolicy {

  private final Game game;
  private final Optional<NodeId> source;
  private final NodeId target;
  private final double[] route;
  private final IntFunction<Wide> attack;
  private final IntFunction<Wide> upper;
  private final Optional<IntFunction<Wide>> lower;

  /**
   * The strategies are indexed by arc, and the bounds on the cost by vertex. With no lower bounds
   * the policy is a baseline, and its attacker is the best response to it.
   */
  CertifiedPolicy(
      Game game,
      Optional<NodeId> source,
      NodeId target,
      double[] route,
      IntFunction<Wide> attack,
      IntFunction<Wide> upper,
      Optional<IntFunction<Wide>> lower) {
    this.game = game;
    this.source = source;
    this.target = target;
    this.route = route;
    this.attack = attack;
    this.upper = upper;
    this.lower = lower;
  }

  double[] route() {
    return route;
  }

  /** The cost of a source's packets under the best attack. */
  public BigDecimal value(NodeId from) {
    return upper.apply(game.exit(from)).toDecimal();
  }

  /** Converts the policy to a table, with a {@link Table.Journey} for each of these sources. */
  public Table table(List<NodeId> sources) {
    SortedMap<NodeId, SortedMap<NodeId, BigDecimal>> next = new TreeMap<>();
    List<Table.Scan> attacker = new ArrayList<>();
    for (int arc = 0; arc < route.length; arc++) {
      if (arc < game.graph().links && route[arc] > 0) {
        next.computeIfAbsent(game.link(arc).from(), node -> new TreeMap<>())
            .put(game.link(arc).to(), decimal(route[arc]));
      }
      if (!attack.apply(arc).isZero()) {
        attacker.add(new Table.Scan(game.place(arc), attack.apply(arc).toDecimal()));
      }
    }
    SortedMap<NodeId, BigDecimal> cost = new TreeMap<>();
    if (game.terms().kind() == GameParameters.Kind.ONLINE) {
      next.keySet().forEach(node -> cost.put(node, value(node)));
      cost.put(target, BigDecimal.ZERO);
    }
    List<Table.Journey> journeys = sources.parallelStream().map(this::journey).toList();
    return new Table(source, target, next, attacker, cost, journeys);
  }

  private Table.Journey journey(NodeId from) {
    Eavesdropper eavesdropper =
        new Eavesdropper(game.graph(), route, game.vertex(from), game.vertex(target));
    return new Table.Journey(
        from,
        value(from),
        lower.map(bound -> bound.apply(game.exit(from)).toDecimal()),
        decimal(eavesdropper.expectedHops()),
        eavesdropper.exposure(game::link));
  }

  private static BigDecimal decimal(double value) {
    return Wide.of(value).toDecimal();
  }
}
