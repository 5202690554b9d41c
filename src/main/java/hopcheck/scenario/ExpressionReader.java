package hopcheck.scenario;

import hopcheck.scenario.Expression.Operator;
import hopcheck.scenario.Expression.ValueType;
import hopcheck.scenario.grammar.HopParser.AtomContext;
import hopcheck.scenario.grammar.HopParser.BinaryContext;
import hopcheck.scenario.grammar.HopParser.BracketedContext;
import hopcheck.scenario.grammar.HopParser.ExpressionContext;
import hopcheck.scenario.grammar.HopParser.NegationContext;
import hopcheck.scenario.grammar.HopParser.ValueContext;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an expression, and checks its names and types.
 *
 * @param names what has a value where the expression stands
 */
record ExpressionReader(Scope scope, Map<String, ValueType> names) {
  Expression condition(ExpressionContext written) {
    return read(written, null, ValueType.TRUTH);
  }

  /**
   * Reads an expression of one of the types. If the first type is NODE, a name such as 7 is read as
   * a node and not as a number.
   */
  Expression read(ExpressionContext written, @Nullable Operator of, ValueType... allowed) {
    Expression read = any(written, allowed[0] == ValueType.NODE);
    if (!List.of(allowed).contains(read.type())) {
      String place = of == null ? "" : " for '" + of.symbol + "'";
      throw scope
          .place(written)
          .error("expected " + allowed[0].noun + place + ", found " + read.type().noun, "");
    }
    return read;
  }

  private Expression any(ExpressionContext written, boolean nodeExpected) {
    if (written instanceof BracketedContext bracketed) {
      return any(bracketed.expression(), nodeExpected);
    } else if (written instanceof NegationContext negation) {
      return new Expression.Not(condition(negation.expression()));
    }
    return written instanceof BinaryContext binary
        ? binary(binary)
        : atom(((AtomContext) written).value(), nodeExpected);
  }

  private Expression binary(BinaryContext written) {
    Operator operator =
        Stream.of(Operator.values())
            .filter(known -> known.symbol.equalsIgnoreCase(written.op.getText()))
            .findFirst()
            .orElseThrow();
    scope.require(
        operator != Operator.REMAINDER || !names.equals(OwnProperty.NAMES),
        written,
        "a property cannot use '%', as the models have no remainder",
        "");
    ExpressionContext first = written.expression(0);
    ExpressionContext second = written.expression(1);
    Expression left =
        switch (operator) {
          case AND, OR -> read(first, operator, ValueType.TRUTH);
          case CONTAINS -> read(first, operator, ValueType.NODES, ValueType.NUMBERS);
          case EQUAL, UNEQUAL ->
              isNode(second)
                  ? read(first, operator, ValueType.NODE)
                  : read(first, operator, ValueType.NUMBER, ValueType.NODE);
          default -> read(first, operator, ValueType.NUMBER);
        };
    ValueType item =
        left.type() == ValueType.NODES
            ? ValueType.NODE
            : left.type() == ValueType.NUMBERS ? ValueType.NUMBER : left.type();
    Expression right = read(second, operator, item);
    Expression whole = new Expression.Binary(operator, left, right);
    if (operator.isArithmetic()) {
      // Constant parts are evaluated now, so that an error such as 1 / 0 is reported at its line.
      Expression probe =
          operator == Operator.OVER || operator == Operator.REMAINDER
              ? new Expression.Binary(operator, new Expression.Amount(BigDecimal.ZERO), right)
              : whole;
      scope.at(
          second,
          () ->
              List.of(
                  probe.evaluate((name, type) -> Optional.empty()),
                  whole.evaluate((name, type) -> Optional.empty())));
    }
    return whole;
  }

  /** Whether this is a name such as 'sender', whose value is a node. */
  private boolean isNode(ExpressionContext written) {
    return written instanceof AtomContext
        && names.get(Words.lower(written.getText())) == ValueType.NODE;
  }

  private Expression atom(ValueContext value, boolean nodeExpected) {
    String text = scope.text(value);
    ValueType type = value.word() == null ? null : names.get(Words.lower(text));
    if (type != null) {
      return new Expression.Variable(Words.lower(text), type);
    }
    boolean quoted = value.STRING() != null;
    boolean numeric = text.matches("-?\\.?\\d.*") && !text.matches(".*[^eE][-+/]\\d.*");
    if (scope.isName(text) && (quoted || nodeExpected || !numeric)) {
      return new Expression.Named(scope.name(value));
    } else if (quoted || (nodeExpected && numeric)) {
      return new Expression.Named(scope.node(value));
    } else if (numeric) {
      return new Expression.Amount(scope.read(value, ExpressionReader::amount));
    }
    String hint =
        text.matches(".+[-+/].+")
            ? "an operator needs a space on each side"
            : Words.suggestion(text, names.keySet())
                .orElse("the names here are " + Words.list(names.keySet(), "and"));
    throw scope
        .place(value)
        .error("'" + text + "' is neither a node nor a name that has a value here", hint);
  }

  private static BigDecimal amount(String text) {
    BigDecimal amount = Dimension.ANY.parse(text);
    if (amount.abs().compareTo(Fraction.LARGEST) > 0 || amount.scale() > Fraction.MOST_PLACES) {
      throw new BadValue("a number is at most 1e18, and has at most 18 decimal places");
    }
    return amount;
  }
}
