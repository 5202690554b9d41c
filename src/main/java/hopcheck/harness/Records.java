package hopcheck.harness;

import hopcheck.crypto.Bytes;
import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.node.PacketKind;
import hopcheck.node.Query;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Turns Java records into TLA+ values, so that no packet or state is converted by hand. A component
 * becomes the field of the same name. The fields of a component called "query" or "claim" go
 * directly into the enclosing record, as the TLA+ modules keep their records flat.
 */
public final class Records {
  private static final ClassValue<List<Method>> ACCESSORS =
      new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
          List<Method> accessors =
              Stream.of(type.getRecordComponents()).map(RecordComponent::getAccessor).toList();
          accessors.forEach(accessor -> accessor.setAccessible(true));
          return accessors;
        }
      };

  private final Function<Bytes, Value> names;

  /**
   * The model has no bytes, so the function gives its name for each random number or hash value.
   *
   * @param names gives the model's symbolic name for the bytes of a random number or hash value
   */
  public Records(Function<Bytes, Value> names) {
    this.names = names;
  }

  /** Describes a record that holds no bytes. */
  public static Value.Fields describe(Object record) {
    return new Records(bytes -> Value.of(bytes.toString())).fields(record);
  }

  public Value.Fields fields(Object record) {
    SortedMap<String, Value> fields = new TreeMap<>();
    for (Method accessor : ACCESSORS.get(record.getClass())) {
      String name = accessor.getName();
      Value value = value(read(accessor, record));
      if (value instanceof Value.Fields parts && (name.equals("query") || name.equals("claim"))) {
        fields.putAll(parts.fields());
      } else {
        fields.put(record instanceof Query && name.equals("number") ? "query" : name, value);
      }
    }
    return new Value.Fields(fields);
  }

  private Value value(Object item) {
    if (item instanceof BigDecimal decimal) {
      return Value.of(Dimension.NUMBER.print(decimal));
    } else if (item instanceof Number number) {
      return Value.of(number.longValue());
    } else if (item instanceof Boolean truth) {
      return Value.of(truth.booleanValue());
    } else if (item instanceof Enum<?> constant) {
      return Value.of(Words.of(constant));
    } else if (item instanceof Arc arc) {
      return Value.of(arc);
    } else if (item instanceof PacketKind kind) {
      return Value.of(kind.name());
    } else if (item instanceof Bytes bytes) {
      return names.apply(bytes);
    } else if (item instanceof Optional<?> optional) {
      return optional.map(this::value).orElse(Value.of(""));
    } else if (item instanceof Set<?> members) {
      return Value.set(members, this::value);
    } else if (item instanceof List<?> items) {
      return Value.sequence(items, this::value);
    }
    return item instanceof Record && !(item instanceof NodeId)
        ? fields(item)
        : Value.of(item.toString());
  }

  private static Object read(Method accessor, Object record) {
    try {
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot read " + accessor, e);
    }
  }
}
