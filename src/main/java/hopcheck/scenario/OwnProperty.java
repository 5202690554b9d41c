package hopcheck.scenario;

import hopcheck.harness.Route;
import hopcheck.module.Outline;
import hopcheck.module.Setup;
import hopcheck.network.NodeId;
import hopcheck.scenario.Expression.ValueType;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A property that a scenario defines: it holds if its condition is true of every accepted route.
 */
public record OwnProperty(String name, Expression condition) {
  /** What the condition can see of a route. */
  static final SortedMap<String, ValueType> NAMES =
      new TreeMap<>(
          Map.of(
              "source",
              ValueType.NODE,
              "target",
              ValueType.NODE,
              "path",
              ValueType.NODES,
              "hops",
              ValueType.NUMBER,
              "metric",
              ValueType.NUMBER,
              "actual",
              ValueType.NUMBER));

  /**
   * Why the route violates this property, if it does. A route that does not exist has no 'actual'.
   * The target is the query's, as a forged reply's path may end elsewhere.
   */
  public Optional<String> fault(Route route, NodeId target, Scenario scenario) {
    List<NodeId> path = route.path();
    Expression.Environment values =
        (word, type) ->
            switch (word) {
              case "source" -> Optional.of(path.get(0));
              case "target" -> Optional.of(target);
              case "path" -> Optional.of(path);
              case "hops" -> Optional.of(Fraction.of(BigDecimal.valueOf(route.hops())));
              case "metric" -> Optional.of(Fraction.of(route.metric()));
              default -> route.actual().map(Fraction::of);
            };
    try {
      if (condition.isTrue(values)) {
        return Optional.empty();
      }
      return Optional.of(
          forbiddenRoute().isPresent()
              ? scenario.network().path(path) + " is accepted"
              : "'%s' is false of %s, with %s and metric %s"
                  .formatted(
                      Place.printable(new ExpressionPrinter(scenario).print(condition)),
                      scenario.network().path(path),
                      Words.count(route.hops(), "hop"),
                      Dimension.NUMBER.print(route.metric())));
    } catch (BadValue e) {
      throw new BadExpression(
          "property %s, on the route %s: %s"
              .formatted(name, scenario.network().path(path), e.getMessage()));
    }
  }

  /** Whether the condition uses one of the {@link #NAMES}. */
  public boolean reads(String word) {
    return leaves(condition)
        .anyMatch(
            leaf -> leaf instanceof Expression.Variable variable && variable.name().equals(word));
  }

  /** The nodes that the condition names. */
  public List<NodeId> mentioned() {
    return forbiddenRoute()
        .orElseGet(
            () ->
                leaves(condition)
                    .filter(Expression.Named.class::isInstance)
                    .map(leaf -> ((Expression.Named) leaf).node())
                    .toList());
  }

  private static Stream<Expression> leaves(Expression part) {
    if (part instanceof Expression.Binary binary) {
      return Stream.concat(leaves(binary.left()), leaves(binary.right()));
    }
    return part instanceof Expression.Not not ? leaves(not.condition()) : Stream.of(part);
  }

  public boolean readsMetrics() {
    return reads("metric") || reads("actual");
  }

  /** The route that it forbids, if it stands for 'expect no route'. An empty path is any route. */
  public Optional<List<NodeId>> forbiddenRoute() {
    return condition instanceof Expression.OtherRoute other
        ? Optional.of(other.path())
        : Optional.empty();
  }

  /** Why the scenario's model cannot judge this property, if it cannot. */
  public Optional<String> whyNotModelled(Scenario scenario) {
    Optional<Outline> outline = scenario.deploy().module().map(Setup::outline);
    if (outline
        .filter(
            its ->
                !its.tracesReplies()
                    && (!its.listsPath() || (reads("hops") && its.routeFields().contains("hops"))))
        .isPresent()) {
      return Optional.of(
          "a search judges "
              + name
              + " only on routes that list a path or have ReplyInnocence. If they list one, it judges 'hops' only where they have no count of their own. Write the condition in the module's Properties");
    }
    boolean exact = !readsMetrics() || scenario.deploy().specification().hasExactMetrics();
    return exact
        ? Optional.empty()
        : Optional.of(
            "the model has only the logarithm of a product, so no search can judge 'metric' or 'actual' in "
                + name);
  }
}
