package hopcheck.trace;

import hopcheck.harness.Value;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The type of a trace's variable, in Apalache's notation. Apalache reads a record only if it has
 * every field of its type, so a step or a packet is padded with the fields of the other kinds.
 */
final class ItfType {
  /** The latest value of this type. Until one is seen, the type is taken to be a string. */
  private Value example = Value.of("");

  private final SortedMap<String, ItfType> fields = new TreeMap<>();
  private @Nullable ItfType element;

  /** Widens the type to take this value too. */
  void include(Value value) {
    example = value;
    if (value instanceof Value.Fields record) {
      record.fields().forEach((name, field) -> field(name).include(field));
    } else if (value instanceof Value.ByNode table) {
      table.rows().values().forEach(element()::include);
    } else if (value instanceof Value.Sequence || value instanceof Value.SetOf) {
      value.elements().forEach(element()::include);
    }
  }

  ItfType field(String name) {
    return fields.computeIfAbsent(name, absent -> new ItfType());
  }

  /** The value, with a blank in each field that it lacks. */
  Value padded(Value value) {
    if (value instanceof Value.Fields record) {
      Map<String, Value> all = new TreeMap<>();
      fields.forEach(
          (name, type) ->
              all.put(name, record.has(name) ? type.padded(record.get(name)) : type.blank()));
      return Value.fields(all);
    } else if (value instanceof Value.ByNode table) {
      return Value.table(
          table.rows().keySet(),
          node -> element().padded(Objects.requireNonNull(table.rows().get(node))));
    } else if (value instanceof Value.SetOf) {
      return Value.set(value.elements(), element()::padded);
    }
    return value instanceof Value.Sequence
        ? Value.sequence(value.elements(), element()::padded)
        : value;
  }

  /** The value without its padding: the blank fields that a value of this shape does not have. */
  static Value.Fields trimmed(Value.Fields value, Value.Fields shape) {
    Map<String, Value> kept = new TreeMap<>();
    value
        .fields()
        .forEach(
            (name, field) -> {
              if (shape.has(name)
                  && field instanceof Value.Fields inner
                  && shape.get(name) instanceof Value.Fields innerShape) {
                kept.put(name, trimmed(inner, innerShape));
              } else if (shape.has(name) || !isBlank(field)) {
                kept.put(name, field);
              }
            });
    return Value.fields(kept);
  }

  @Override
  public String toString() {
    if (example instanceof Value.Fields) {
      return fields.entrySet().stream()
          .map(field -> field.getKey() + ": " + field.getValue())
          .collect(Collectors.joining(", ", "[", "]"));
    } else if (example instanceof Value.ByNode) {
      return "(Str -> " + element() + ")";
    } else if (example instanceof Value.SetOf) {
      return "Set(" + element() + ")";
    } else if (example instanceof Value.Sequence) {
      return "Seq(" + element() + ")";
    }
    return example instanceof Value.Int ? "Int" : example instanceof Value.Bool ? "Bool" : "Str";
  }

  private ItfType element() {
    if (element == null) {
      element = new ItfType();
    }
    return element;
  }

  private Value blank() {
    if (example instanceof Value.Fields) {
      return padded(Value.fields(Map.of()));
    } else if (example instanceof Value.SetOf) {
      return new Value.SetOf(Set.of());
    } else if (example instanceof Value.Sequence) {
      return new Value.Sequence(List.of());
    }
    return example instanceof Value.Int
        ? Value.of(0)
        : example instanceof Value.Bool ? Value.of(false) : Value.of("");
  }

  private static boolean isBlank(Value value) {
    return value instanceof Value.Fields record
        ? record.fields().values().stream().allMatch(ItfType::isBlank)
        : Set.of("", "0", "false", "[]", "{}").contains(value.toString());
  }
}
