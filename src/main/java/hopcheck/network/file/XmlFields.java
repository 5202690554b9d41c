package hopcheck.network.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The fields that a GraphML or GEXF file declares for its nodes and edges, with their defaults. */
final class XmlFields {
  /** A field's id is unique only among those for one kind of element. */
  private record Key(String kind, String id) {}

  private record Default(String kind, String name, String value) {}

  private final Map<Key, String> names = new HashMap<>();
  private final List<Default> defaults = new ArrayList<>();
  private Key latest = new Key("", "");

  /**
   * Declares a field. The kind is "node" or "edge", or else "all" or "" for both. A field with no
   * name goes by its id.
   */
  void declare(String kind, String id, String name) {
    latest = new Key(kind.equals("all") ? "" : kind, id);
    names.put(latest, name.isEmpty() ? id : name);
    names.putIfAbsent(new Key("", id), name(kind, id));
  }

  /** Sets the default of the field that was declared last. */
  void setDefault(String value) {
    defaults.add(new Default(latest.kind(), name(latest.kind(), latest.id()), value));
  }

  String name(String kind, String id) {
    return names.getOrDefault(new Key(kind, id), names.getOrDefault(new Key("", id), id));
  }

  /** Gives a node or an edge the defaults that it lacks. */
  Element withDefaults(String kind, Element element) {
    defaults.stream()
        .filter(fallback -> fallback.kind().isEmpty() || fallback.kind().equals(kind))
        .forEach(fallback -> element.put(fallback.name(), fallback.value()));
    return element;
  }
}
