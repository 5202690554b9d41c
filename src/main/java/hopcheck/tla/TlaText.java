package hopcheck.tla;

import hopcheck.harness.Model;
import hopcheck.harness.Translation;
import hopcheck.harness.Value;
import hopcheck.result.NoVerdict;
import hopcheck.text.BadValue;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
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
  private final Set<String> termFields;
  private final Translation translation;
  private BigInteger divisor = BigInteger.ZERO;

  /**
   * Chooses one scale for all the values that will be written. The quantities are the names of the
   * record fields to scale, such as metrics and times.
   */
  TlaText(Set<String> quantities, Model model, List<Value> values) {
    this.termFields = model.termFields();
    this.translation = model.translation();
    this.quantities = quantities;
    values.forEach(value -> measure(value, false));
    divisor = divisor.max(BigInteger.ONE);
  }

  /** Returns the real amount that 1 stands for in a scaled field. */
  long unit() {
    return divisor.longValue();
  }

  String write(Value value) {
    return text(
        translated(rescaled(value, false, number -> number / unit()), translation::toModule));
  }

  String field(String name, Value value) {
    return name
        + " |-> "
        + text(rescaled(value, quantities.contains(name), number -> number / unit()));
  }

  Value read(String text) {
    try {
      return rescaled(
          translated(new Reader(text).value(), translation::fromModule),
          false,
          number -> Math.multiplyExact(number, unit()));
    } catch (NumberFormatException | ArithmeticException e) {
      throw new NoVerdict("cannot read a number in TLC's output: " + e.getMessage());
    }
  }

  private Value rescaled(Value value, boolean scaled, LongUnaryOperator change) {
    return unit() == 1
        ? value
        : value instanceof Value.Int number && scaled
            ? Value.of(change.applyAsLong(number.value()))
            : value.withParts(
                (name, part) -> rescaled(part, scaled || quantities.contains(name), change));
  }

  /** Changes each frame in a value. */
  private static Value translated(Value value, UnaryOperator<Value.Fields> change) {
    return value instanceof Value.Fields frame
            && frame.has("sender")
            && frame.has("to")
            && frame.has("packet")
            && frame.get("packet") instanceof Value.Fields
        ? change.apply(frame)
        : value.withParts((name, part) -> translated(part, change));
  }

  /**
   * Writes one field. Only a packet or a fact (a record with a kind) holds terms, even if another
   * record has a field of the same name.
   */
  private String field(String name, Value value, Value.Fields record) {
    if (!termFields.contains(name) || !record.has("kind")) {
      return name + " |-> " + text(value);
    }
    Object held =
        value instanceof Value.Sequence
            ? value.elements().stream().map(Translation::term).toList()
            : Translation.term(value);
    return name + " |-> " + TlaTerms.write(held, this::text);
  }

  private void measure(Value value, boolean scaled) {
    if (value instanceof Value.Int number && scaled) {
      divisor = divisor.gcd(BigInteger.valueOf(number.value()));
    } else if (value instanceof Value.Fields record) {
      record.fields().forEach((name, field) -> measure(field, scaled || quantities.contains(name)));
    } else if (value instanceof Value.ByNode table) {
      table.rows().values().forEach(row -> measure(row, scaled));
    } else if (value instanceof Value.Sequence || value instanceof Value.SetOf) {
      value.elements().forEach(element -> measure(element, scaled));
    }
  }

  static NoVerdict tooLarge() {
    return NoVerdict.beyondModel(new BadValue(TOO_LARGE, TOO_LARGE_HINT));
  }

  private String text(Value value) {
    if (value instanceof Value.Int number) {
      long written = number.value();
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
          .map(f -> field(f.getKey(), f.getValue(), record))
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Value.ByNode table) {
      return table.rows().isEmpty()
          ? "<<>>"
          : table.rows().entrySet().stream()
              .map(row -> text(Value.of(row.getKey())) + " :> " + text(row.getValue()))
              .collect(Collectors.joining(" @@ ", "(", ")"));
    }
    boolean set = value instanceof Value.SetOf;
    return value.elements().stream()
        .map(this::text)
        .collect(Collectors.joining(", ", set ? "{" : "<<", set ? "}" : ">>"));
  }

  /** Parses the values that the modules print: scalars, sets, sequences and records. */
  private static final class Reader {
    private final Matcher tokens;
    private String token = "";

    /** Whether the value at hand is among the parts of a term, which is read as a whole. */
    private boolean inTerm;

    Reader(String text) {
      tokens = TOKEN.matcher(text);
      take();
    }

    Value value() {
      String first = take();
      List<Value> items = new ArrayList<>();
      Map<String, Value> fields = new HashMap<>();
      switch (first) {
        case "TRUE", "FALSE" -> {
          return Value.of(first.equals("TRUE"));
        }
        case "<<", "{" -> {
          until(first.equals("{") ? "}" : ">>", () -> items.add(value()));
          return first.equals("{") ? Value.set(items, item -> item) : new Value.Sequence(items);
        }
        case "[" -> {
          until("]", () -> field(fields));
          Value record = Value.fields(fields);
          return inTerm || !fields.keySet().equals(TlaTerms.FIELDS)
              ? record
              : Value.ofPlain(TlaTerms.read(record));
        }
        default -> {
          return scalar(first);
        }
      }
    }

    private void field(Map<String, Value> fields) {
      String name = take();
      take();
      boolean outer = inTerm;
      inTerm |= name.equals(TlaTerms.PARTS);
      fields.put(name, value());
      inTerm = outer;
    }

    private static Value scalar(String text) {
      if (text.startsWith("\"")) {
        return Value.of(
            ENCODED
                .matcher(text.substring(1, text.length() - 1))
                .replaceAll(
                    c ->
                        Matcher.quoteReplacement(
                            Character.toString(Integer.parseInt(c.group(1), 16)))));
      }
      return Value.of(Long.parseLong(text));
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
