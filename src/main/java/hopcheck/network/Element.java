package hopcheck.network;

import hopcheck.text.Place;
import hopcheck.text.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A node or a link as read from a file of any format: values by name, ignoring letter case. */
final class Element {
  private final Place place;
  private final Map<String, String> values = new HashMap<>();

  Element(Place place) {
    this.place = place;
  }

  Place place() {
    return place;
  }

  /** The first value under a name counts, so a data field called "id" does not replace the id. */
  void put(String name, String value) {
    if (!value.isBlank()) {
      values.putIfAbsent(Words.lower(name.strip()), value.strip());
    }
  }

  /** The value under the first of these names that has one. */
  Optional<String> get(String... names) {
    return Arrays.stream(names).map(values::get).filter(Objects::nonNull).findFirst();
  }

  NodeId nodeId() {
    return id("node", "id", "node_id");
  }

  Arc ends() {
    return new Arc(id("link", "source"), id("link", "target"));
  }

  private NodeId id(String what, String... names) {
    return new NodeId(
        get(names)
            .orElseThrow(() -> place.error("this %s has no %s".formatted(what, names[0]), "")));
  }
}
