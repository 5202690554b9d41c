package hopcheck.scenario;

import hopcheck.harness.Field;
import hopcheck.network.NodeId;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * A condition of a rule, a computed value of an edit, or a user's property. Its types have been
 * checked when it was read. A value is a {@link Fraction}, a {@link NodeId}, a list of either, or a
 * Boolean.
 */
public sealed interface Expression {
  /** The types of values, as an error message calls them. */
  enum ValueType {
    NUMBER("a number"),
    NODE("a node"),
    NUMBERS("a list of numbers"),
    NODES("a list of nodes"),
    TRUTH("a condition");

    final String noun;

    ValueType(String noun) {
      this.noun = noun;
    }

    /** The type of a packet's field, if an expression can read that. */
    public static Optional<ValueType> of(Field field) {
      return switch (field.type()) {
        case NODE -> Optional.of(NODE);
        case NODES -> Optional.of(NODES);
        case WHOLE, QUANTITY, ENTRY -> Optional.of(NUMBER);
        case QUANTITIES -> Optional.of(NUMBERS);
        default -> Optional.empty();
      };
    }
  }

  /** The operators with two operands. One with a higher level binds more tightly. */
  enum Operator {
    OR("or", 1),
    AND("and", 2),
    EQUAL("=", 4),
    UNEQUAL("!=", 4),
    BELOW("<", 4),
    AT_MOST("<=", 4),
    ABOVE(">", 4),
    AT_LEAST(">=", 4),
    CONTAINS("contains", 4),
    PLUS("+", 5),
    MINUS("-", 5),
    TIMES("*", 6),
    OVER("/", 6),
    REMAINDER("%", 6);

    /** The level of 'not', which is between those of 'and' and of the tests. */
    static final int NOT = 3;

    final String symbol;
    final int level;

    Operator(String symbol, int level) {
      this.symbol = symbol;
      this.level = level;
    }

    public boolean isArithmetic() {
      return level >= PLUS.level;
    }
  }

  /** Looks up the value of a name. The result is empty if the name has no value here. */
  interface Environment {
    Optional<?> of(String name, ValueType type);
  }

  /** A number that is written out. A quantity is in its first unit, such as seconds. */
  record Amount(BigDecimal value) implements Expression {}

  record Named(NodeId node) implements Expression {}

  /** A field of the packet, or something else that has a value where the expression stands. */
  record Variable(String name, ValueType type) implements Expression {}

  /**
   * True if the accepted route differs from this path, and never true if the path is empty. It has
   * no syntax: a search makes it from 'expect no route'.
   */
  record OtherRoute(List<NodeId> path) implements Expression {}

  record Not(Expression condition) implements Expression {}

  record Binary(Operator operator, Expression left, Expression right) implements Expression {}

  default ValueType type() {
    if (this instanceof Variable variable) {
      return variable.type();
    }
    boolean number =
        this instanceof Amount
            || (this instanceof Binary binary && binary.operator().isArithmetic());
    return number ? ValueType.NUMBER : this instanceof Named ? ValueType.NODE : ValueType.TRUTH;
  }

  /** Whether a condition is true. Division by zero and overflow throw a {@code BadValue}. */
  default boolean isTrue(Environment values) {
    return evaluate(values).orElseThrow().equals(true);
  }

  /**
   * The value, which is missing if it is computed from a name that has none. A test of a missing
   * value is false. 'and' and 'or' look at their right side only if they must.
   */
  default Optional<?> evaluate(Environment values) {
    if (this instanceof Amount amount) {
      return Optional.of(Fraction.of(amount.value()));
    } else if (this instanceof Named named) {
      return Optional.of(named.node());
    } else if (this instanceof Variable variable) {
      return values.of(variable.name(), variable.type());
    } else if (this instanceof OtherRoute other) {
      return values
          .of("path", ValueType.NODES)
          .map(path -> !other.path().isEmpty() && !path.equals(other.path()));
    } else if (this instanceof Not not) {
      return Optional.of(!not.condition().isTrue(values));
    }
    Binary binary = (Binary) this;
    Operator operator = binary.operator();
    if (operator == Operator.AND || operator == Operator.OR) {
      boolean decided = binary.left().isTrue(values) == (operator == Operator.OR);
      return Optional.of(decided ? operator == Operator.OR : binary.right().isTrue(values));
    }
    Optional<?> left = binary.left().evaluate(values);
    Optional<?> right = binary.right().evaluate(values);
    if (left.isEmpty() || right.isEmpty()) {
      return operator.isArithmetic() ? Optional.empty() : Optional.of(false);
    }
    return Optional.of(apply(operator, left.get(), right.get()));
  }

  private static Object apply(Operator operator, Object left, Object right) {
    return switch (operator) {
      case EQUAL -> left.equals(right);
      case UNEQUAL -> !left.equals(right);
      case CONTAINS -> ((List<?>) left).contains(right);
      case BELOW -> ((Fraction) left).compareTo((Fraction) right) < 0;
      case AT_MOST -> ((Fraction) left).compareTo((Fraction) right) <= 0;
      case ABOVE -> ((Fraction) left).compareTo((Fraction) right) > 0;
      case AT_LEAST -> ((Fraction) left).compareTo((Fraction) right) >= 0;
      default -> ((Fraction) left).apply(operator, (Fraction) right);
    };
  }
}
