package hopcheck.harness;

import hopcheck.network.NodeId;
import hopcheck.node.Query;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** A change that an adversary makes to one field of a packet. Nodes are given by their ids. */
public record Edit(String field, List<String> values) {
  public Edit {
    values = List.copyOf(values);
  }

  public String value() {
    if (values.size() != 1) {
      throw new BadValue("'" + field + "' takes one value, found " + values.size());
    }
    return values.get(0);
  }

  public int number() {
    return (int) Dimension.whole(value(), 0, Integer.MAX_VALUE);
  }

  /** Refuses any value but this word, as in "chain own". Returns true otherwise. */
  public boolean require(String word) {
    return Words.choose(field, value(), List.of(word)).equals(word);
  }

  /**
   * Reads the values as a node's id followed by numbers. Returns a record with the field "owner"
   * and one field for each of the given names.
   */
  public Value ownerAnd(String... numbers) {
    if (values.size() != numbers.length + 1) {
      throw new BadValue(
          "'" + field + "' takes a node's id and " + Words.count(numbers.length, "number"));
    }
    Value.Fields record = Value.fields(Map.of("owner", Value.of(values.get(0))));
    for (int i = 0; i < numbers.length; i++) {
      record = record.with(numbers[i], Value.of(of(field, values.get(i + 1)).number()));
    }
    return record;
  }

  /** The last of the edits that names this field. */
  public static Optional<Edit> find(List<Edit> edits, String field) {
    return edits.stream()
        .filter(edit -> edit.field.equals(field))
        .reduce((earlier, later) -> later);
  }

  /** An edit that raises or lowers the query's number by one, at random, but not below 1. */
  public static Edit ofNearbyQuery(Query query, RandomGenerator random) {
    return of("query", Math.max(1, query.number() + (random.nextBoolean() ? 1 : -1)));
  }

  /** Whether this is "FIELD new", for a value that the adversary has not used yet. */
  public boolean asksForNew(String name) {
    return field.equals(name) && values.size() == 1 && Words.lower(value()).equals("new");
  }

  public List<NodeId> nodes() {
    return values.stream().map(NodeId::new).toList();
  }

  public static Edit of(String field, Object... values) {
    return new Edit(field, Arrays.stream(values).map(Object::toString).toList());
  }
}
