package hopcheck.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Source;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Terms as scripts, logs and traces spell them, such as {@code Sign(T, <<S, 1, <<A, B>>>>)}. Within
 * a term, #2 stands for the second term that has been completed, so that nested signatures stay
 * short. A name that is no plain word is in single quotes, with %-escapes.
 */
public final class TermText {
  private static final String FORGED = "forged";
  private static final Pattern WORD = Pattern.compile("[A-Za-z][\\w.-]*");
  private static final Pattern TOKEN = Pattern.compile("\\s*(<<|>>|'[^']*'|#?[\\w.-]+\\(?|\\S)");

  private final List<Term> completed = new ArrayList<>();
  private final Matcher tokens;
  private String token = "";

  private TermText(String text) {
    tokens = TOKEN.matcher(text);
  }

  static String write(Term term) {
    return term.equals(Term.FORGED) ? FORGED : write(term, new HashMap<>());
  }

  /**
   * A term's operator and the owners of its key, without its body. {@code owner} formats a name.
   */
  public static String brief(Term term, UnaryOperator<String> owner) {
    return switch (term.kind()) {
      case NOISE -> term.equals(Term.FORGED) ? FORGED : "noise";
      case HASHED -> "Hashed(" + brief(term.root(), owner) + ", " + term.steps() + ")";
      default ->
          term.kind().operator
              + "("
              + term.keys().stream().map(owner).collect(Collectors.joining(", "))
              + ")";
    };
  }

  /** A term with what it covers. The terms inside it are {@link #brief}. */
  public static String withBody(Term term, UnaryOperator<String> name) {
    return switch (term.kind()) {
      case NOISE, HASHED -> brief(term, name);
      default -> term.kind().operator + "(" + briefly(arguments(term), name) + ")";
    };
  }

  private static String briefly(Object item, UnaryOperator<String> name) {
    if (item instanceof List<?> items) {
      return items.stream()
          .map(i -> i instanceof List ? "<<" + briefly(i, name) + ">>" : briefly(i, name))
          .collect(Collectors.joining(", "));
    }
    return item instanceof Term term
        ? brief(term, name)
        : item instanceof String text ? name.apply(text) : item.toString();
  }

  private static String write(Object item, Map<Term, Integer> numbers) {
    if (item instanceof List<?> items) {
      return items.stream()
          .map(i -> write(i, numbers))
          .collect(Collectors.joining(", ", "<<", ">>"));
    } else if (item instanceof String text) {
      return WORD.matcher(text).matches() ? text : "'" + URLEncoder.encode(text, UTF_8) + "'";
    } else if (item instanceof Term term) {
      if (numbers.containsKey(term)) {
        return "#" + numbers.get(term);
      }
      String text =
          arguments(term).stream().map(a -> write(a, numbers)).collect(Collectors.joining(", "));
      numbers.put(term, numbers.size() + 1);
      return term.kind().operator + "(" + text + ")";
    }
    return item.toString();
  }

  /** What the term's operator in module Terms is applied to. */
  public static List<Object> arguments(Term term) {
    List<String> keys = term.keys();
    return switch (term.kind()) {
      case MAC -> List.of(keys.get(0), keys.get(keys.size() - 1), term.body());
      case SIGN, SECRET -> List.of(keys.get(0), term.body());
      case HASH -> List.of(term.body());
      case HASHED -> List.of(term.root(), term.steps());
      case NOISE -> List.of(term.serial());
    };
  }

  /** Parses a term. Throws {@code BadValue} if the text is malformed. */
  public static Term read(String text) {
    return text.equalsIgnoreCase(FORGED) ? Term.FORGED : new TermText(text).whole();
  }

  private Term whole() {
    take();
    if (item(0) instanceof Term term && token.isEmpty()) {
      return term;
    }
    throw malformed();
  }

  private Object item(int depth) {
    String first = take();
    if (depth > Source.DEEPEST * 10) {
      throw new BadValue("this term is nested too deeply");
    } else if (first.equals("<<")) {
      return itemsUntil(">>", depth);
    } else if (first.endsWith("(")) {
      completed.add(term(first.substring(0, first.length() - 1), itemsUntil(")", depth)));
      return completed.get(completed.size() - 1);
    } else if (first.startsWith("#")) {
      return completed.get((int) Dimension.whole(first.substring(1), 1, completed.size()) - 1);
    } else if (first.matches("'([^%']|%\\p{XDigit}{2})*+'")) {
      return URLDecoder.decode(first.substring(1, first.length() - 1), UTF_8);
    } else if (first.matches("-?\\d+")) {
      return Dimension.whole(first, -Long.MAX_VALUE, Long.MAX_VALUE);
    } else if (WORD.matcher(first).matches()) {
      return first;
    }
    throw malformed();
  }

  private List<Object> itemsUntil(String end, int depth) {
    List<Object> items = new ArrayList<>();
    while (!token.equals(end)) {
      if (!items.isEmpty() && !take().equals(",")) {
        throw malformed();
      }
      items.add(item(depth + 1));
    }
    take();
    return List.copyOf(items);
  }

  private static Term term(String operator, List<Object> arguments) {
    int count = arguments.size();
    Object last = count == 0 ? "" : arguments.get(count - 1);
    List<String> owners =
        arguments.stream().limit(Math.max(0, count - 1)).map(Object::toString).toList();
    if (operator.equals(Term.Kind.NOISE.operator) && count == 1 && last instanceof Long serial) {
      return Term.noise(Dimension.whole(serial.toString(), 0, Character.MAX_VALUE));
    } else if (operator.equals(Term.Kind.HASHED.operator)
        && count == 2
        && arguments.get(0) instanceof Term root) {
      return root.hashed(Dimension.whole(last.toString(), 0, Term.LONGEST_CHAIN - root.steps()));
    }
    return switch (operator + "/" + count) {
      case "Mac/3" -> Term.of(Term.Kind.MAC, owners, last);
      case "Sign/2" -> Term.of(Term.Kind.SIGN, owners, last);
      case "Secret/2" -> Term.of(Term.Kind.SECRET, owners, last);
      case "Hash/1" -> Term.of(Term.Kind.HASH, owners, last);
      default -> throw malformed();
    };
  }

  private String take() {
    String taken = token;
    token = tokens.find() ? tokens.group(1) : "";
    return taken;
  }

  private static BadValue malformed() {
    return new BadValue(
        "this is no term",
        "write forged, or spell one out in quotes, as in \"Sign(M, <<S, T, 1>>)\"");
  }
}
