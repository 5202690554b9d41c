package hopcheck.tla;

import hopcheck.harness.TermFields;
import hopcheck.harness.Value;
import hopcheck.result.NoVerdict;
import hopcheck.text.BadValue;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes values as TLA+ text, and reads them back. Users' text is percent-encoded, so that it can
 * never end a string or a module. Quantities are divided by their greatest common divisor, as TLC's
 * integers have 32 bits.
 */
final class TlaText {
  private static final String TOO_LARGE =
      "the metrics or times do not fit TLC's 32-bit integers, even scaled by their common divisor";
  private static final String TOO_LARGE_HINT =
      "give them fewer significant digits. In srp-qos, try an epsilon nearer to their size, and in delay-ordered 'resolution 1us'";

  private static final Pattern UNSAFE = Pattern.compile("[^\\w .-]");
  private static final Pattern ENCODED = Pattern.compile("%(\\p{XDigit}+)_");
  private static final Pattern TOKEN = Pattern.compile("\\s*(<<|>>|\\|->|\"[^\"]*\"|-?\\w+|\\S)");

  private final Set<String> quantities;
  private final TermFields terms;
  private BigInteger divisor = BigInteger.ZERO;

  /**
   * Chooses one scale for all the values that will be written. The quantities are the names of the
   * record fields to scale, such as metrics and times.
   */
  TlaText(Set<String> quantities, TermFields terms, List<Value> values) {
    this.terms = terms;
    this.quantities = quantities;
    values.forEach(value -> measure(value, false));
    divisor = divisor.max(BigInteger.ONE);
  }

  /** Returns the real amount that 1 stands for in a scaled field. */
  long unit() {
    return divisor.longValue();
  }

  String write(Value value) {
    return write(value, false);
  }

  String field(String name, Value value) {
    return field(name, value, false);
  }

  private String field(String name, Value value, boolean scaled) {
    return name + " |-> " + write(value, scaled || quantities.contains(name));
  }

  /**
   * A field of a packet or a fact. The constants of a case may have any names, and hold no terms.
   */
  private String field(String name, Value value, boolean scaled, Value.Fields record) {
    if (!terms.names().contains(name) || !record.has("kind")) {
      return field(name, value, scaled);
    }
    Object held =
        value instanceof Value.Sequence
            ? value.elements().stream().map(terms.toTerm()).toList()
            : terms.toTerm().apply(value);
    return name + " |-> " + TlaTerms.write(held, this::write);
  }

  Value read(String text) {
    return new Reader(text).value(false);
  }

  private void measure(Value value, boolean scaled) {
    if (value instanceof Value.Int number && scaled) {
      divisor = divisor.gcd(BigInteger.valueOf(number.value()));
    } else if (value instanceof Value.Fields record) {
      record.fields().forEach((name, field) -> measure(field, scaled || quantities.contains(name)));
    } else if (value instanceof Value.Table table) {
      table.rows().values().forEach(row -> measure(row, scaled));
    } else if (value instanceof Value.Sequence || value instanceof Value.SetOf) {
      value.elements().forEach(element -> measure(element, scaled));
    }
  }

  static NoVerdict tooLarge() {
    return NoVerdict.beyondModel(new BadValue(TOO_LARGE, TOO_LARGE_HINT));
  }

  private String write(Value value, boolean scaled) {
    if (value instanceof Value.Int number) {
      long written = scaled ? number.value() / divisor.longValue() : number.value();
      if (written > Integer.MAX_VALUE || written < -Integer.MAX_VALUE) {
        throw tooLarge();
      }
      return Long.toString(written);
    } else if (value instanceof Value.Bool truth) {
      return truth.value() ? "TRUE" : "FALSE";
    } else if (value instanceof Value.Text text) {
      return '"'
          + UNSAFE
              .matcher(text.value())
              .replaceAll(c -> "%" + Integer.toHexString(c.group().codePointAt(0)) + "_")
          + '"';
    } else if (value instanceof Value.Fields record) {
      return record.fields().entrySet().stream()
          .map(f -> field(f.getKey(), f.getValue(), scaled, record))
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Value.Table table) {
      return table.rows().isEmpty()
          ? "<<>>"
          : table.rows().entrySet().stream()
              .map(row -> write(Value.of(row.getKey())) + " :> " + write(row.getValue(), scaled))
              .collect(Collectors.joining(" @@ ", "(", ")"));
    }
    boolean set = value instanceof Value.SetOf;
    return value.elements().stream()
        .map(element -> write(element, scaled))
        .collect(Collectors.joining(", ", set ? "{" : "<<", set ? "}" : ">>"));
  }

  /** Parses the values that the modules print: scalars, sets, sequences and records. */
  private final class Reader {
    private final Matcher tokens;
    private String token = "";

    /** Whether the value at hand is among the parts of a term, which is read as a whole. */
    private boolean inTerm;

    Reader(String text) {
      tokens = TOKEN.matcher(text);
      take();
    }

    Value value(boolean scaled) {
      String first = take();
      List<Value> items = new ArrayList<>();
      Map<String, Value> fields = new HashMap<>();
      switch (first) {
        case "TRUE", "FALSE" -> {
          return Value.of(first.equals("TRUE"));
        }
        case "<<", "{" -> {
          until(first.equals("{") ? "}" : ">>", () -> items.add(value(scaled)));
          return first.equals("{") ? Value.set(items, item -> item) : new Value.Sequence(items);
        }
        case "[" -> {
          until("]", () -> field(fields, scaled));
          Value record = Value.fields(fields);
          return inTerm || !fields.keySet().equals(TlaTerms.FIELDS)
              ? record
              : terms.describe().apply(TlaTerms.read(record));
        }
        default -> {
          return scalar(first, scaled);
        }
      }
    }

    private void field(Map<String, Value> fields, boolean scaled) {
      String name = take();
      take();
      boolean outer = inTerm;
      inTerm |= name.equals(TlaTerms.PARTS);
      fields.put(name, value(scaled || quantities.contains(name)));
      inTerm = outer;
    }

    private Value scalar(String text, boolean scaled) {
      if (text.startsWith("\"")) {
        return Value.of(
            ENCODED
                .matcher(text.substring(1, text.length() - 1))
                .replaceAll(
                    c ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(c.group(1), 16)))));
      }
      try {
        return Value.of(Math.multiplyExact(Long.parseLong(text), scaled ? divisor.longValue() : 1));
      } catch (NumberFormatException | ArithmeticException e) {
        throw new NoVerdict("cannot read '" + text + "' in TLC's output");
      }
    }

    private void until(String end, Runnable item) {
      while (!token.equals(end)) {
        item.run();
        if (token.equals(",")) {
          take();
        }
      }
      take();
    }

    private String take() {
      String taken = token;
      token = tokens.find() ? tokens.group(1) : "";
      return taken;
    }
  }
}
