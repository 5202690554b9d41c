package hopcheck.tla;

import hopcheck.harness.RouteMetric;
import hopcheck.harness.Value;
import hopcheck.network.NodeId;
import hopcheck.scenario.Expression;
import hopcheck.scenario.Fraction;
import hopcheck.scenario.OwnProperty;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Turns a scenario's own properties into the data that module OwnProperties evaluates. */
final class Conditions {
  /** Operator LongBase: the base of the digits in which module Fractions holds large integers. */
  private static final BigInteger BASE = BigInteger.valueOf(1000);

  private Conditions() {}

  /**
   * The value of Case.own.
   *
   * @param divisor what the model's quantities are divided by, to fit TLC's integers
   */
  static Value describe(List<OwnProperty> properties, RouteMetric metric, long divisor) {
    BigDecimal unit =
        metric instanceof RouteMetric.Levels levels
            ? levels.unit().multiply(BigDecimal.valueOf(divisor))
            : BigDecimal.ONE;
    SortedMap<NodeId, Value> named = new TreeMap<>();
    if (metric instanceof RouteMetric.Named table
        && properties.stream().anyMatch(OwnProperty::readsMetrics)) {
      table.metrics().forEach((name, value) -> named.put(new NodeId(name), fraction(value)));
    }
    return Value.fields(
        Map.of(
            "properties", Value.sequence(properties, Conditions::property),
            "unit", fraction(unit),
            "named", new Value.ByNode(named)));
  }

  private static Value property(OwnProperty property) {
    return Value.fields(
        Map.of("name", Value.of(property.name()), "condition", tree(property.condition())));
  }

  private static Value tree(Expression expression) {
    if (expression instanceof Expression.Amount amount) {
      return op("amount").with("value", fraction(amount.value()));
    } else if (expression instanceof Expression.Named named) {
      return op("named").with("node", Value.of(named.node()));
    } else if (expression instanceof Expression.Variable variable) {
      return op(variable.name());
    } else if (expression instanceof Expression.OtherRoute other) {
      return op("other-route").with("path", Value.sequence(other.path(), Value::of));
    } else if (expression instanceof Expression.Not not) {
      return op("not").with("left", tree(not.condition()));
    }
    Expression.Binary binary = (Expression.Binary) expression;
    Value.Fields sides =
        Value.fields(Map.of("left", tree(binary.left()), "right", tree(binary.right())));
    // TLC cannot compare values of different types, so nodes and numbers have tests of their own.
    if (binary.left().type() == Expression.ValueType.NODE) {
      Value same = op("same-node").with(sides);
      return binary.operator() == Expression.Operator.EQUAL ? same : op("not").with("left", same);
    }
    return sides.with(
        switch (binary.operator()) {
          case EQUAL -> comparison(0);
          case UNEQUAL -> comparison(-1, 1);
          case BELOW -> comparison(-1);
          case AT_MOST -> comparison(-1, 0);
          case ABOVE -> comparison(1);
          case AT_LEAST -> comparison(0, 1);
          default -> op(Words.of(binary.operator()));
        });
  }

  private static Value.Fields op(String name) {
    return Value.fields(Map.of("op", Value.of(name)));
  }

  /** A test that passes if the left side minus the right has one of these signs. */
  private static Value.Fields comparison(Integer... signs) {
    return op("compare").with("signs", Value.set(List.of(signs), sign -> Value.of((long) sign)));
  }

  private static Value fraction(BigDecimal number) {
    Fraction exact = Fraction.of(number);
    return Value.fields(
        Map.of("over", digits(exact.numerator()), "under", digits(exact.denominator())));
  }

  /**
   * An integer of any size as module Fractions holds it: its digits, the least significant first.
   */
  private static Value digits(BigInteger number) {
    List<Value> digits = new ArrayList<>();
    BigInteger rest = number;
    // Only 0 and -1 have no bits besides their sign.
    while (rest.bitLength() > 0) {
      BigInteger digit = rest.mod(BASE);
      digits.add(Value.of(digit.longValue()));
      rest = rest.subtract(digit).divide(BASE);
    }
    if (rest.signum() < 0) {
      digits.add(Value.of(-1));
    }
    return new Value.Sequence(digits);
  }
}
