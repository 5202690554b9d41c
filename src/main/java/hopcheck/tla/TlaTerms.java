package hopcheck.tla;

import hopcheck.harness.Value;
import hopcheck.term.Term;
import hopcheck.term.TermText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes terms with the operators of module Terms, and reads the records that those make. */
final class TlaTerms {
  /** The field for the terms inside a term. No module is likely to have a field of this name. */
  static final String PARTS = "subterms";

  static final Set<String> FIELDS = Set.of("op", "keys", "body", PARTS, "steps");

  private TlaTerms() {}

  /** Writes an item as TLA+. The given function writes its integers and strings. */
  static String write(Object item, Function<Value, String> scalar) {
    if (item instanceof Term term) {
      return term.kind().operator
          + TermText.arguments(term).stream()
              .map(one -> write(one, scalar))
              .collect(Collectors.joining(", ", "(", ")"));
    }
    return item instanceof List<?> items
        ? items.stream()
            .map(one -> write(one, scalar))
            .collect(Collectors.joining(", ", "<<", ">>"))
        : scalar.apply(Value.ofPlain(item));
  }

  static Term read(Value record) {
    Term.Kind kind =
        Arrays.stream(Term.Kind.values())
            .filter(one -> one.operator.equals(record.get("op").toString()))
            .findFirst()
            .orElseThrow();
    Iterator<Value> tokens = record.get("body").elements().iterator();
    Object body = item(tokens.next().toString(), tokens, record.get(PARTS).elements().iterator());
    return switch (kind) {
      case NOISE -> Term.noise(record.get("steps").number());
      case HASHED -> ((Term) body).hashed(record.get("steps").number());
      default ->
          Term.of(kind, record.get("keys").elements().stream().map(Value::toString).toList(), body);
    };
  }

  /** Rebuilds a term's body from the flat list of tokens that operator Flattened has made of it. */
  private static Object item(String first, Iterator<Value> tokens, Iterator<Value> parts) {
    if (first.equals("<<")) {
      List<Object> items = new ArrayList<>();
      for (String next = tokens.next().toString();
          !next.equals(">>");
          next = tokens.next().toString()) {
        items.add(item(next, tokens, parts));
      }
      return List.copyOf(items);
    }
    return switch (first) {
      case "*" -> read(parts.next());
      case "#" -> Long.valueOf(tokens.next().toString());
      default -> tokens.next().toString();
    };
  }
}
