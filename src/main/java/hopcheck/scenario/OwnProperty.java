package hopcheck.scenario;

import hopcheck.harness.Route;
import hopcheck.network.NodeId;
import hopcheck.scenario.Expression.Type;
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

/**
 * A property that a scenario defines: it holds if its condition is true of every accepted route.
 */
public record OwnProperty(String name, Expression condition) {
  /** What the condition can see of a route. */
  static final SortedMap<String, Type> NAMES =
      new TreeMap<>(
          Map.of(
              "source",
              Type.NODE,
              "target",
              Type.NODE,
              "path",
              Type.NODES,
              "hops",
              Type.NUMBER,
              "metric",
              Type.NUMBER,
              "actual",
              Type.NUMBER));

  /**
   * Why the route violates this property, if it does. A route that does not exist has no 'actual'.
   * The target is the query's, as a forged reply's path may end elsewhere.
   */
  public Optional<String> fault(Route route, NodeId target, Scenario scenario) {
    List<NodeId> path = route.path();
    Expression.Values values =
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
      return condition.isTrue(values)
          ? Optional.empty()
          : Optional.of(
              "'%s' is false of %s, with %s and metric %s"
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
}
