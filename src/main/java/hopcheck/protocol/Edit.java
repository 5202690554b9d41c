package hopcheck.protocol;

import hopcheck.text.BadValue;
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
}
