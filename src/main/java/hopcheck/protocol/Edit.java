package hopcheck.protocol;

import hopcheck.network.NodeId;
import hopcheck.text.BadValue;
import hopcheck.text.Dimension;
import hopcheck.text.Words;
import java.util.Arrays;
import java.util.List;

/** Gives a packet field new values. Nodes are given by id. */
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

  /** For a field that has one possible value, as in "mac forged". */
  public void require(String word) {
    Words.choose(field, value(), List.of(word));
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
