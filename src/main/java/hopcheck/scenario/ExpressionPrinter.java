package hopcheck.scenario;

import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.List;

/**
 * Writes an expression as text that reads back as the same, with no more brackets than that needs.
 */
record ExpressionPrinter(Scenario scenario) {
  private static final List<String> KEYWORDS =
      List.of("not", "and", "or", "contains", Rule.SENDER, Rule.NTH);

  String print(Expression expression) {
    return print(expression, 0);
  }

  /** The expression gets brackets if it binds less tightly than this level. */
  private String print(Expression expression, int level) {
    if (expression instanceof Expression.Amount amount) {
      return Dimension.NUMBER.print(amount.value());
    } else if (expression instanceof Expression.Variable variable) {
      return variable.name();
    } else if (expression instanceof Expression.Named named) {
      return node(scenario.network().name(named.node()));
    } else if (expression instanceof Expression.Not not) {
      return bracketed(
          "not " + print(not.condition(), Expression.Operator.NOT),
          Expression.Operator.NOT < level);
    }
    Expression.Binary binary = (Expression.Binary) expression;
    int own = binary.operator().level;
    return bracketed(
        print(binary.left(), own)
            + " "
            + binary.operator().symbol
            + " "
            + print(binary.right(), own + 1),
        own < level);
  }

  private static String bracketed(String text, boolean needed) {
    return needed ? "(" + text + ")" : text;
  }

  /** A node is quoted if it could be taken for a number, a field or a keyword. */
  private String node(String name) {
    String word = Words.lower(name);
    boolean taken =
        KEYWORDS.contains(word)
            || OwnProperty.NAMES.containsKey(word)
            || scenario.vocabulary().fieldNames().contains(word);
    return taken || !name.matches("\\p{L}.*") ? Printer.quoted(name) : Printer.word(name);
  }
}
