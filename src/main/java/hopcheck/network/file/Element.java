package hopcheck.network.file;

import hopcheck.network.Arc;
import hopcheck.network.NodeId;
import hopcheck.text.Place;
import hopcheck.text.Words;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A node or a link as read from a file of any format: values by name, ignoring letter case. It
 * remembers which were asked for, so that the user can be told of the rest.
 */
final class Element {
  private final Place place;
  private final Map<String, String> values = new HashMap<>();

  /** The names that nobody has asked for, each with the file's own spelling. */
  private final Map<String, String> unread = new LinkedHashMap<>();

  Element(Place place) {
    this.place = place;
  }

  Place place() {
    return place;
  }

  /** Adds a value unless the name has one, so a data field called "id" does not replace the id. */
  Element put(String name, String value) {
    String key = Words.lower(name.strip());
    if (!value.isBlank() && values.putIfAbsent(key, value.strip()) == null) {
      unread.put(key, name.strip());
    }
    return this;
  }

  void replace(String name, String value) {
    values.remove(Words.lower(name.strip()));
    put(name, value);
  }

  /** The value under a name, or "" for none. It does not count as read. */
  String peek(String name) {
    return values.getOrDefault(name, "");
  }

  /** Records a field whose value cannot be used. */
  void skip(String name) {
    unread.putIfAbsent(Words.lower(name), name);
  }

  /** The first of these names that has a value. */
  Optional<String> firstOf(List<String> names) {
    return names.stream().filter(values::containsKey).findFirst();
  }

  /** The value under the first of these names that has one. */
  Optional<String> get(String... names) {
    Optional<String> name = firstOf(List.of(names));
    name.ifPresent(unread::remove);
    return name.map(values::get);
  }

  Collection<String> unread() {
    return unread.values();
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
