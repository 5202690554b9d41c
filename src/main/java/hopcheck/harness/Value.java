package hopcheck.harness;

import hopcheck.network.Arc;
import hopcheck.network.Network;
import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.text.BadValue;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A TLA+ value. The Java's states and packets are converted to this form to be compared with the
 * model's. Its {@code toString} is for messages.
 */
public sealed interface Value {
  record Int(long value) implements Value {
    @Override
    public String toString() {
      return Long.toString(value);
    }
  }

  record Bool(boolean value) implements Value {
    @Override
    public String toString() {
      return Boolean.toString(value);
    }
  }

  record Text(String value) implements Value {
    @Override
    public String toString() {
      return value;
    }
  }

  record Sequence(List<Value> items) implements Value {
    @Override
    public String toString() {
      return items.toString();
    }
  }

  record SetOf(Set<Value> members) implements Value {
    /** The members in an order that is the same in every run. */
    public List<Value> sorted() {
      return members.stream().sorted(Comparator.comparing(Value::toString)).toList();
    }

    @Override
    public String toString() {
      return sorted().stream().map(Value::toString).collect(Collectors.joining(", ", "{", "}"));
    }
  }

  /** A record, whose field names are the model's own. */
  record Fields(SortedMap<String, Value> fields) implements Value {
    public Fields with(String name, Value value) {
      SortedMap<String, Value> more = new TreeMap<>(fields);
      more.put(name, value);
      return new Fields(more);
    }

    /** This record, with each field of the other added or in place of its own. */
    public Fields with(Fields other) {
      SortedMap<String, Value> more = new TreeMap<>(fields);
      more.putAll(other.fields);
      return new Fields(more);
    }

    public boolean has(String name) {
      return fields.containsKey(name);
    }

    /** This record, with only the fields whose names pass the test. */
    public Fields keeping(Predicate<String> test) {
      SortedMap<String, Value> fewer = new TreeMap<>(fields);
      fewer.keySet().removeIf(test.negate());
      return new Fields(fewer);
    }

    @Override
    public String toString() {
      return fields.toString().replace('{', '(').replace('}', ')');
    }
  }

  /** A TLA+ function whose domain is a set of nodes. */
  record ByNode(SortedMap<NodeId, Value> rows) implements Value {}

  static Fields fields(Map<String, ? extends Value> fields) {
    return new Fields(new TreeMap<>(fields));
  }

  /** A record with only the field "action", from which a step of the model is built. */
  static Fields action(String name) {
    return fields(Map.of("action", of(name)));
  }

  static Value of(long number) {
    return new Int(number);
  }

  static Value of(boolean truth) {
    return new Bool(truth);
  }

  static Value of(String text) {
    return new Text(text);
  }

  static Value of(NodeId node) {
    return new Text(node.text());
  }

  /** Converts a map, collection, long or boolean. Anything else, such as a term, becomes text. */
  static Value ofPlain(Object plain) {
    if (plain instanceof Map<?, ?> record) {
      SortedMap<String, Value> fields = new TreeMap<>();
      record.forEach((name, value) -> fields.put(name.toString(), ofPlain(value)));
      return new Fields(fields);
    } else if (plain instanceof Collection<?> items) {
      return items instanceof Set ? set(items, Value::ofPlain) : sequence(items, Value::ofPlain);
    }
    return plain instanceof Long number
        ? of(number.longValue())
        : plain instanceof Boolean truth ? of(truth.booleanValue()) : of(plain.toString());
  }

  static Value of(Arc arc) {
    return new Sequence(List.of(of(arc.from()), of(arc.to())));
  }

  static <T> Value sequence(Collection<T> items, Function<T, Value> convert) {
    return new Sequence(items.stream().map(convert).toList());
  }

  static <T> Value set(Collection<T> members, Function<T, Value> convert) {
    return new SetOf(members.stream().map(convert).collect(Collectors.toUnmodifiableSet()));
  }

  static Value table(Collection<NodeId> nodes, Function<NodeId, Value> row) {
    SortedMap<NodeId, Value> rows = new TreeMap<>();
    nodes.forEach(node -> rows.put(node, row.apply(node)));
    return new ByNode(rows);
  }

  /** A nested function f, in which f[u][v] is the value for the link from u to v. */
  static Value byLink(Network network, BiFunction<NodeId, NodeId, Value> cell) {
    return table(network.nodes(), u -> table(network.neighbours(u), v -> cell.apply(u, v)));
  }

  default Value get(String field) {
    Value value = this instanceof Fields record ? record.fields().get(field) : null;
    if (value == null) {
      throw new BadValue("no field '" + field + "' in " + this);
    }
    return value;
  }

  /** A field whose value is itself a record. */
  default Fields record(String field) {
    if (get(field) instanceof Fields record) {
      return record;
    }
    throw new BadValue("expected a record in field '" + field + "', found " + get(field));
  }

  /** The items of a sequence, or the members of a set. */
  default List<Value> elements() {
    if (this instanceof SetOf set) {
      return set.sorted();
    } else if (this instanceof Sequence sequence) {
      return sequence.items();
    }
    throw new BadValue("expected a sequence or a set, found " + this);
  }

  /**
   * Applies a function to each direct part of this value. The function also gets the part's field
   * name, which is empty outside a record.
   */
  default Value withParts(BiFunction<String, Value, Value> change) {
    if (this instanceof Fields record) {
      SortedMap<String, Value> fields = new TreeMap<>(record.fields());
      fields.replaceAll(change);
      return new Fields(fields);
    } else if (this instanceof ByNode table) {
      return table(
          table.rows().keySet(),
          node -> change.apply("", Objects.requireNonNull(table.rows().get(node))));
    } else if (this instanceof SetOf set) {
      return set(set.members(), member -> change.apply("", member));
    }
    return this instanceof Sequence list
        ? sequence(list.items(), item -> change.apply("", item))
        : this;
  }

  /** This value as a list, long or string, for use in the body of a symbolic term. */
  default Object plain() {
    return this instanceof Sequence list
        ? list.items().stream().map(Value::plain).toList()
        : this instanceof Int number ? (Object) number.value() : toString();
  }

  default long number() {
    if (this instanceof Int number) {
      return number.value();
    }
    throw new BadValue("expected an integer, found " + this);
  }

  default List<NodeId> nodes() {
    return elements().stream().map(Value::node).toList();
  }

  /** The query of a packet, whose three parts are fields of their own in the model. */
  default Query query() {
    return new Query(get("source").node(), get("target").node(), get("query").number());
  }

  default NodeId node() {
    return new NodeId(toString());
  }
}
