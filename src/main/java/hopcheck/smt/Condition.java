package hopcheck.smt;

import static hopcheck.formula.Formula.FALSE;
import static hopcheck.formula.Formula.and;
import static hopcheck.formula.Formula.not;
import static hopcheck.formula.Formula.or;

import hopcheck.formula.Formula;
import hopcheck.formula.Sort;
import hopcheck.network.NodeId;
import hopcheck.scenario.Expression;
import hopcheck.scenario.Expression.Binary;
import hopcheck.scenario.Expression.Operator;
import hopcheck.scenario.OwnProperty;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Evaluates the condition of a scenario's own property on one {@link JudgedRoute}, as module
 * OwnProperties does.
 *
 * @param nodes the name that an expression for a node stands for, unless no packet can hold it
 */
record Condition(JudgedRoute route, Function<Expression, Optional<Formula>> nodes) {
  /** A value, which means nothing if a division by zero or an overflow has made it fail. */
  private record Result<T>(T value, Formula failed) {}

  /**
   * The accepted route violates the property. A division by zero or an overflow counts as a
   * violation: the Java then replays the run and reports the error.
   */
  static Formula violation(OwnProperty property, EndOfRun model) {
    Optional<List<NodeId>> forbidden = property.forbiddenRoute();
    if (forbidden.isPresent()) {
      List<NodeId> path = forbidden.get();
      boolean named = path.stream().allMatch(node -> model.find(node).isPresent());
      return and(
          Formula.exists(model.judgedRoutes(), JudgedRoute::applies),
          path.isEmpty() ? Formula.TRUE : named ? model.isAcceptedRoute(path) : FALSE);
    }
    return Formula.exists(
        model.judgedRoutes(),
        route -> {
          Result<Formula> truth =
              new Condition(route, node -> name(node, model)).truth(property.condition());
          return and(route.applies(), or(truth.failed(), not(truth.value())));
        });
  }

  /**
   * Whether a property is linear in the solver's unknowns. Those are 'metric' and 'actual' or, if
   * {@code counted} says that packets count hops, 'metric' and 'hops'.
   */
  static boolean isLinear(OwnProperty property, boolean counted) {

    if (property.forbiddenRoute().isPresent()) {
      return true;
    }
    Quotient unknown = Quotient.of(Sort.INTEGER.unknown("metric"), 1);
    JudgedRoute any =
        new JudgedRoute(
            Formula.TRUE,
            name -> FALSE,
            counted ? unknown : Quotient.of(1),
            unknown,
            Optional.of(counted ? Quotient.of(1) : unknown));
    try {
      var unused = new Condition(any, node -> Optional.empty()).truth(property.condition());
      return true;
    } catch (Linear.NotLinear e) {
      return false;
    }
  }

  /** The name of a node in a condition. Empty if this network of a family lacks that node. */
  private static Optional<Formula> name(Expression node, EndOfRun model) {
    if (node instanceof Expression.Named named) {
      return model.find(named.node());
    }
    return Optional.of(model.acceptedEnd(((Expression.Variable) node).name().equals("source")));
  }

  private Result<Formula> truth(Expression condition) {
    if (condition instanceof Expression.Not not) {
      Result<Formula> inner = truth(not.condition());
      return new Result<>(not(inner.value()), inner.failed());
    }
    Binary binary = (Binary) condition;
    return switch (binary.left().type()) {
      case TRUTH -> connect(binary);
      case NUMBER -> compare(binary);
      case NODE ->
          new Result<>(
              isSameNode(binary).is(Formula.of(binary.operator() == Operator.EQUAL)), FALSE);
      default ->
          new Result<>(nodes.apply(binary.right()).map(route.contains()).orElse(FALSE), FALSE);
    };
  }

  /** 'and' and 'or' look at their right side only if they must, so only then can that fail. */
  private Result<Formula> connect(Binary binary) {
    Result<Formula> left = truth(binary.left());
    Result<Formula> right = truth(binary.right());
    Formula decided = binary.operator() == Operator.OR ? left.value() : not(left.value());
    return new Result<>(
        decided.then(left.value(), right.value()),
        or(left.failed(), and(not(decided), right.failed())));
  }

  private Formula isSameNode(Binary test) {
    Optional<Formula> left = nodes.apply(test.left());
    Optional<Formula> right = nodes.apply(test.right());
    return left.isPresent() && right.isPresent()
        ? left.get().is(right.get())
        : Formula.of(test.left().equals(test.right()));
  }

  /** Compares two values. A comparison with a missing number is false. */
  private Result<Formula> compare(Binary test) {
    Result<Optional<Quotient>> left = number(test.left());
    Result<Optional<Quotient>> right = number(test.right());
    Formula failed = or(left.failed(), right.failed());
    if (left.value().isEmpty() || right.value().isEmpty()) {
      return new Result<>(FALSE, failed);
    }
    Quotient difference = left.value().get().plus(right.value().get().negated());
    Formula above = difference.isPositive();
    Formula below = difference.negated().isPositive();
    Formula passes =
        switch (test.operator()) {
          case ABOVE -> above;
          case BELOW -> below;
          case AT_MOST -> not(above);
          case AT_LEAST -> not(below);
          case UNEQUAL -> or(above, below);
          default -> not(or(above, below));
        };
    return new Result<>(passes, failed);
  }

  private Result<Optional<Quotient>> number(Expression expression) {
    if (expression instanceof Expression.Amount amount) {
      return new Result<>(Optional.of(Quotient.of(amount.value())), FALSE);
    } else if (expression instanceof Expression.Variable variable) {
      return new Result<>(valueOf(variable.name()), FALSE);
    }
    Binary binary = (Binary) expression;
    Result<Optional<Quotient>> left = number(binary.left());
    Result<Optional<Quotient>> right = number(binary.right());
    Optional<Quotient> result =
        left.value().flatMap(x -> right.value().map(y -> apply(binary.operator(), x, y)));
    return new Result<>(
        result, or(left.failed(), right.failed(), result.map(Quotient::isIllegal).orElse(FALSE)));
  }

  private Optional<Quotient> valueOf(String name) {
    return switch (name) {
      case "hops" -> Optional.of(route.hops());
      case "metric" -> Optional.of(route.metric());
      default -> route.actual();
    };
  }

  private static Quotient apply(Operator operator, Quotient left, Quotient right) {
    return switch (operator) {
      case PLUS -> left.plus(right);
      case MINUS -> left.plus(right.negated());
      case TIMES -> left.times(right);
      default -> left.times(right.reciprocal());
    };
  }
}
